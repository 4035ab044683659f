import fc from 'fast-check'
import { Histogram, Registry } from 'prom-client'
import t from 'tap'
import { Durations } from '../../src/features/operations/durations.js'

const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10]

t.test("durations are written as prom-client's own histogram would be", async (t) => {
  const [ours, theirs] = [new Registry(), new Registry()]
  const durations = new Durations()
  ours.registerMetric(durations.metric)
  const histogram = new Histogram({
    name: 'http_request_duration_seconds',
    help: 'The time from the start of a request to the end of its reply.',
    labelNames: ['method', 'route', 'status'],
    buckets: BUCKETS,
    registers: [theirs],
  })
  const linesOf = async (registry) => (await registry.metrics()).split('\n').sort()
  t.strictSame(await linesOf(ours), await linesOf(theirs), 'before any request')

  const request = fc.record({
    method: fc.constantFrom('GET', 'POST'),
    route: fc.constantFrom('/api/posts', '/a"b\\c', 'unmatched'),
    status: fc.constantFrom(200, 404),
    seconds: fc.oneof(
      fc.constantFrom(0, 11, ...BUCKETS),
      fc.double({ min: 0, max: 2, noNaN: true }),
    ),
  })
  for (const { method, route, status, seconds } of fc.sample(request, { seed: 1, numRuns: 500 })) {
    durations.observe(route, method, status, seconds)
    histogram.observe({ method, route, status }, seconds)
  }
  t.strictSame(await linesOf(ours), await linesOf(theirs))
})
