import { unavailable } from '../../base/errors.js'
import { PATIENCE_MS } from '../database.js'
import type { Connection } from './connection.js'

const CONNECTIONS = 10
/** Transactions can wait for each other, so the rest are kept for reads. */
const FOR_TRANSACTIONS = 7
const IDLE_MS = 10_000

type Purpose = 'read' | 'transaction'

interface Waiter {
  purpose: Purpose
  resolve: (connection: Connection) => void
  reject: (error: Error) => void
  timer?: NodeJS.Timeout
}

export interface Pool {
  borrow(purpose: Purpose): Promise<Connection>
  giveBack(connection: Connection): void
  /** Replaces the connections that are older than this, as the address may lead elsewhere by now. */
  renew(ageMs: number): void
  /** For when nothing is borrowed. */
  close(): Promise<void>
}

/** The driver's pool cannot keep connections for one purpose, renew them, or try several hosts. */
export function createPool(connect: () => Promise<Connection>): Pool {
  const waiting = new Set<Waiter>()
  const lent = new Map<Connection, Purpose>()
  let idle: { connection: Connection; since: number }[] = []
  let transactions = 0
  let opening = 0
  let oldest = 0
  let primary: string | undefined
  let closed = false

  const isSound = (connection: Connection): boolean =>
    !closed && connection.state() === 'open' && connection.openedAt >= oldest

  function sweep(): void {
    const cutOff = performance.now() - IDLE_MS
    idle = idle.filter(({ connection, since }) => {
      if (isSound(connection) && since > cutOff) return true
      void connection.close()
      return false
    })
  }
  const sweeper = setInterval(sweep, IDLE_MS / 2).unref()

  function dismiss(waiter: Waiter, cause: unknown): void {
    waiting.delete(waiter)
    clearTimeout(waiter.timer)
    waiter.reject(unavailable('The database is unavailable', cause))
  }

  function keep(connection: Connection): void {
    if (isSound(connection)) idle.push({ connection, since: performance.now() })
    else void connection.close()
    serve()
  }

  /** Once the address has led to a new primary, no write is to meet a connection to the former. */
  function follow(connection: Connection): void {
    if (connection.primary === null || connection.primary === primary) return
    primary = connection.primary
    oldest = Math.max(oldest, connection.openedAt)
  }

  async function open(): Promise<void> {
    opening++
    try {
      const connection = await connect().finally(() => opening--)
      void connection.ended.then(sweep)
      follow(connection)
      keep(connection)
    } catch (error) {
      // A server that allows no more connections can still serve everyone on those that it has.
      if (lent.size + idle.length > 0) return
      for (const waiter of waiting) dismiss(waiter, error)
    }
  }

  function takeIdle(): Connection | undefined {
    if (idle.some(({ connection }) => !isSound(connection))) sweep()
    return idle.pop()?.connection
  }

  /** Serves in order of arrival, and opens a connection for each waiter that could use one. */
  function serve(): void {
    let room = FOR_TRANSACTIONS - transactions
    let unserved = 0
    for (const waiter of waiting) {
      if (waiter.purpose === 'transaction' && room-- <= 0) continue
      const connection = takeIdle()
      if (connection === undefined) {
        if (lent.size + opening >= CONNECTIONS) return
        if (++unserved > opening) void open()
        continue
      }
      waiting.delete(waiter)
      clearTimeout(waiter.timer)
      lent.set(connection, waiter.purpose)
      if (waiter.purpose === 'transaction') transactions++
      waiter.resolve(connection)
    }
  }

  function renew(ageMs: number): void {
    oldest = Math.max(oldest, performance.now() - ageMs)
  }

  return {
    borrow: (purpose) =>
      new Promise((resolve, reject) => {
        const waiter: Waiter = { purpose, resolve, reject }
        waiting.add(waiter)
        serve()
        if (!waiting.has(waiter)) return
        const giveUp = (): void => dismiss(waiter, new Error('No connection came free in time'))
        waiter.timer = setTimeout(giveUp, PATIENCE_MS)
      }),
    giveBack(connection) {
      if (lent.get(connection) === 'transaction') transactions--
      lent.delete(connection)
      // Each of the others would take as long to find out.
      if (connection.state() === 'silent') renew(0)
      keep(connection)
    },
    renew,
    async close() {
      closed = true
      clearInterval(sweeper)
      await Promise.all(idle.splice(0).map(({ connection }) => connection.close()))
    },
  }
}
