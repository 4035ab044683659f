import { until as untilWithin } from '../support/until.js'

/** These tests wait for other processes, and under load. */
export const until = (condition) => untilWithin(condition, 90_000)

export const times = (count, call) => Promise.all(Array.from({ length: count }, (_, n) => call(n)))

/** How many of the replies have each status. */
export function tally(replies) {
  const counts = {}
  for (const { status } of replies) counts[status] = (counts[status] ?? 0) + 1
  return counts
}

/**
 * Has several callers repeat `call`, each time with a new number, until `stop`. `reach` waits for
 * `count` further results that pass `test`, and fails as soon as a call does.
 */
export function startLoad(t, callers, call) {
  const results = []
  let calls = 0
  let running = true
  let failure
  const ended = times(callers, async () => {
    while (running) results.push(await call(calls++))
  }).catch((error) => {
    running = false
    failure = error
  })
  const halt = () => ((running = false), ended)
  t.teardown(halt)

  return {
    reach(count, test = () => true) {
      const from = results.length
      return until(() => {
        if (failure) throw failure
        return results.slice(from).filter(test).length >= count
      })
    },
    async stop() {
      await halt()
      if (failure) throw failure
      return results
    },
  }
}
