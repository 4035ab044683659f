import { setTimeout as sleep } from 'node:timers/promises'

/** Waits until `condition` gives something true, and gives that. It fails after `ms`. */
export async function until(condition, ms = 30_000) {
  const deadline = performance.now() + ms
  for (;;) {
    const value = await condition()
    if (value) return value
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${condition}`)
    await sleep(10)
  }
}
