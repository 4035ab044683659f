import { setImmediate as nextTurn } from 'node:timers/promises'

const TURN_MILLISECONDS = 5

// There is one event loop, so there is one count.
let busy = 0
let turn: Promise<void> | undefined

function endTurn(): void {
  busy = 0
  turn = undefined
}

/** Does a short piece of work on this thread, and lets other requests in between many of them. */
export async function inTurn<T>(work: () => T): Promise<T> {
  while (busy >= TURN_MILLISECONDS) await turn
  turn ??= nextTurn().then(endTurn)
  const start = performance.now()
  try {
    return work()
  } finally {
    busy += performance.now() - start
  }
}
