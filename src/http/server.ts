import { randomUUID } from 'node:crypto'
import { maxHeaderSize } from 'node:http'
import type { FastifyHttpOptions, FastifyServerOptions, RawServerDefault } from 'fastify'
import { SECOND } from '../base/clock.js'
import { LIMITS } from '../base/limits.js'
import type { Settings } from '../config/schema.js'
import type { Deferred } from './deferred.js'
import type { Stamp } from './headers.js'
import type { Log } from './log/log.js'
import { WarningsOnly } from './log/logger.js'
import { sendProblem } from './problems/send.js'
import { answerClientError } from './problems/socket.js'
import { buildSerializer } from './serializer.js'
import { parseQuery } from './validation/query.js'
import { buildValidator } from './validation/validator.js'

type Compilers = NonNullable<FastifyServerOptions['schemaController']>['compilersFactory']

/** `true` is the nearest proxy alone: trusting every hop would believe what a client claims. */
function trustedProxies(setting: string | undefined): FastifyServerOptions['trustProxy'] {
  if (setting === undefined) return false
  const hops = setting.toLowerCase() === 'true' ? 1 : Number(setting)
  return Number.isNaN(hops) ? setting : (_address, hop) => hop < hops
}

/** Every option that Fastify is created with. */
export function serverOptions(
  settings: Settings,
  log: Log,
  stamp: Stamp,
  deferred: Deferred,
): FastifyHttpOptions<RawServerDefault> {
  const requestTimeout = settings.requestTimeout * SECOND
  return {
    genReqId: () => randomUUID(),
    loggerInstance: log.logger,
    logController: new WarningsOnly(),
    trustProxy: trustedProxies(settings.trustProxy),
    bodyLimit: LIMITS.bodyBytes,
    routerOptions: {
      caseSensitive: false,
      ignoreTrailingSlash: true,
      maxParamLength: maxHeaderSize,
      querystringParser: parseQuery,
    },
    // Fastify's types for these describe its default compilers, not what it calls.
    schemaController: {
      compilersFactory: {
        buildValidator: buildValidator.bind(undefined, deferred),
        buildSerializer: buildSerializer.bind(undefined, deferred),
      } as unknown as Compilers,
    },

    requestTimeout,
    // For a client that stops reading. A reply may itself wait some time for the database.
    connectionTimeout: requestTimeout + 30 * SECOND,
    http: {
      requestTimeout,
      headersTimeout: Math.min(requestTimeout, 10 * SECOND),
      connectionsCheckingInterval: SECOND,
      requireHostHeader: false,
    },

    // These errors arise before any hook or error handler, and would not be problems otherwise.
    return503OnClosing: false,
    clientErrorHandler: (error, socket) => answerClientError(error, socket, log),
    frameworkErrors(error, request, reply) {
      log.request(request, reply)
      stamp(request, reply)
      sendProblem(reply, error, log)
    },
  }
}
