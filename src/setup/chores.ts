import { setImmediate as nextTurn } from 'node:timers/promises'
import fp from 'fastify-plugin'
import { SECOND } from '../base/clock.js'

/** Does a few milliseconds of work, and tells whether there may be more. It only reads if idle. */
export type Chore = () => Promise<boolean>

const EVERY_MS = 15 * SECOND

/** Works in the background: once the app is ready, and then now and again, on every instance. */
export const chores = fp<{ list: Chore[]; onFault: (error: unknown) => void }>(
  async (app, { list, onFault }) => {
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

    function startIdle(): void {
      for (const chore of list) if (!running.has(chore)) running.set(chore, work(chore))
    }

    function stop(): void {
      clearInterval(timer)
      timer = undefined
    }

    app.addHook('onReady', async () => {
      timer = setInterval(startIdle, EVERY_MS).unref()
      startIdle()
    })
    // Nothing is begun while the last requests end, so that the two waits do not add up.
    app.addHook('preClose', async () => stop())
    app.addHook('onClose', async () => {
      stop()
      await Promise.all(running.values())
    })
  },
  { name: 'postern-chores' },
)
