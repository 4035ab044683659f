import { Type } from '@sinclair/typebox'
import fp from 'fastify-plugin'
import { Registry } from 'prom-client'
import { adminOnly } from '../../http/access.js'
import type { Plugin } from '../../http/fastify.js'
import { Reply } from '../../http/schema.js'
import { Durations } from './durations.js'
import { addProcessMetrics } from './process-metrics.js'

const Exposition = Type.String({
  examples: ['http_request_duration_seconds_count{method="GET",route="/api/posts",status="200"} 1'],
})

export function createRegistry(): Registry {
  const registry = new Registry()
  addProcessMetrics(registry)
  return registry
}

/** Times every request. It is labelled by the route's pattern, so no URL can add a series. */
export const requestMetrics = fp<{ registry: Registry }>(
  async (app, { registry }) => {
    const durations = new Durations()
    registry.registerMetric(durations.metric)
    app.addHook('onResponse', (request, reply, done) => {
      const route = request.routeOptions.url ?? 'unmatched'
      durations.observe(route, request.method, reply.statusCode, reply.elapsedTime / 1000)
      done()
    })
  },
  { name: 'request-metrics' },
)

export function metricsRoutes(registry: Registry): Plugin {
  return async (app) => {
    app.get(
      '/metrics',
      {
        config: { access: adminOnly, cache: 'never' },
        schema: {
          operationId: 'getMetrics',
          tags: ['Service'],
          summary: 'Get the metrics of this instance',
          produces: ['text/plain'],
          response: { 200: Reply("The metrics, in Prometheus's text format.", Exposition) },
        },
      },
      (_request, reply) => {
        reply.type(registry.contentType)
        return registry.metrics()
      },
    )
  }
}
