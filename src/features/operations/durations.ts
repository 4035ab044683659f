import type { Metric, MetricValueWithName } from 'prom-client'

const NAME = 'http_request_duration_seconds'
const BOUNDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, Infinity]

interface Series {
  method: string
  status: number
  /** For each bound, the requests that kept to it and to no lower one. */
  counts: number[]
  sum: number
}

type Sample = MetricValueWithName<string>

function samplesOf(route: string, { method, status, counts, sum }: Series): Sample[] {
  const labels = { method, route, status }
  let count = 0
  const buckets = BOUNDS.map((bound, index) => ({
    metricName: `${NAME}_bucket`,
    labels: { le: bound === Infinity ? '+Inf' : bound, ...labels },
    value: (count += counts[index] ?? 0),
  }))
  return [
    ...buckets,
    { metricName: `${NAME}_sum`, labels, value: sum },
    { metricName: `${NAME}_count`, labels, value: count },
  ]
}

/**
 * A histogram of requests. prom-client's own checks and hashes the labels of each observation, which
 * costs a cached reply more than its log line does.
 */
export class Durations {
  readonly #byRoute = new Map<string, Series[]>()

  /** For a registry, which asks no more of a metric than this. */
  get metric(): Metric {
    const about = {
      name: NAME,
      help: 'The time from the start of a request to the end of its reply.',
      type: 'histogram',
    }
    const samples = (): Sample[] =>
      [...this.#byRoute].flatMap(([route, all]) => all.flatMap((one) => samplesOf(route, one)))
    return { ...about, get: () => ({ ...about, values: samples() }) } as unknown as Metric
  }

  observe(route: string, method: string, status: number, seconds: number): void {
    let all = this.#byRoute.get(route)
    if (all === undefined) this.#byRoute.set(route, (all = []))
    let series = all.find((one) => one.status === status && one.method === method)
    if (series === undefined) {
      all.push((series = { method, status, counts: BOUNDS.map(() => 0), sum: 0 }))
    }
    const bucket = BOUNDS.findIndex((bound) => seconds <= bound)
    series.counts[bucket] = (series.counts[bucket] ?? 0) + 1
    series.sum += seconds
  }
}
