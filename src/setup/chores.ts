import { setImmediate as nextTurn } from 'node:timers/promises'
import fp from 'fastify-plugin'
import { SECOND } from '../base/clock.js'

/** Does a few milliseconds of work, and tells whether there may be more. It only reads if idle. */
export type Chore = () => Promise<boolean>

const EVERY_MS = 15 * SECOND

interface Options {
  list: Chore[]
  /** Work that is done once, a step at a time, when the server has begun to listen. */
  opening?: AsyncIterator<unknown>
  onFault: (error: unknown) => void
}

/** Works in the background: once the app is ready, and then now and again, on every instance. */
export const chores = fp<Options>(
  async (app, { list, opening, onFault }) => {
    const running = new Map<Chore, Promise<void>>()
    let timer: NodeJS.Timeout | undefined

    async function work(chore: Chore): Promise<void> {
      try {
        do await nextTurn()
        while (timer !== undefined && (await chore()))
      } catch (error) {
        onFault(error)
      }
      running.delete(chore)
    }

    function start(chore: Chore): void {
      if (!running.has(chore)) running.set(chore, work(chore))
    }

    const startIdle = (): void => list.forEach(start)

    function stop(): void {
      clearInterval(timer)
      timer = undefined
    }

    app.addHook('onReady', async () => {
      timer = setInterval(startIdle, EVERY_MS).unref()
      startIdle()
    })
    if (opening)
      app.addHook('onListen', async () => start(async () => !(await opening.next()).done))
    // Nothing is begun while the last requests end, so that the two waits do not add up.
    app.addHook('preClose', async () => stop())
    app.addHook('onClose', async () => {
      stop()
      await Promise.all(running.values())
    })
  },
  { name: 'postern-chores' },
)
