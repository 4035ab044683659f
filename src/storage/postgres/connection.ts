import type pg from 'pg'
import { Batch, type Answer, type Outcome, type Prepared, type Query } from './batch.js'
import type { Settings } from './config.js'
import { isRefusal, translate } from './errors.js'

const LONGEST_TIMER_MS = 2 ** 31 - 1

/** How a connection's statements come to run under their settings. */
export interface Session {
  /** Whether the same server process answers every time, and so keeps prepared statements. */
  lasts: boolean
  /** What each transaction must set for itself. */
  local: Settings
  silenceMs: number
}

/** Where a connection has led. */
export interface Origin {
  /** When its address was asked for. */
  readonly openedAt: number
  /** Tells one server from another, if it took writes. */
  readonly primary: string | null
}

export interface Connection extends Origin {
  /** Resolves once it is closed, by either side. */
  readonly ended: Promise<void>
  /** `silent` is a server that stopped answering. */
  state(): 'open' | 'closed' | 'silent'
  /** Sends one batch, and never rejects. The next must wait for its outcome. */
  send(queries: Query[]): Promise<Outcome>
  /** Like `send`, for queries outside any transaction. */
  read(queries: Query[]): Promise<Outcome>
  /** The query that gives a new transaction its settings, and these besides. */
  setUp(settings: Settings): Query
  /** Runs several statements in one text, for as long as they take. */
  script(text: string): Promise<void>
  close(): Promise<void>
}

export function setting(settings: Settings, scope: 'session' | 'transaction'): Query {
  const values = Object.entries(settings).flat()
  const calls = Object.keys(settings).map(
    (_, n) => `set_config($${2 * n + 1}, $${2 * n + 2}, ${String(scope === 'transaction')})`,
  )
  return { name: `${scope}${calls.length}`, text: `select ${calls.join()}`, values, blind: true }
}

/** The answers of a batch that must succeed. */
export function answersOf({ answers, error }: Outcome): Answer[] {
  if (error) throw error
  return answers
}

export function connectionOn(client: pg.Client, origin: Origin, session: Session): Connection {
  const { lasts, local, silenceMs } = session
  const prepared = lasts ? (new Map() as Prepared) : undefined
  const preamble = lasts ? undefined : setting(local, 'transaction')
  let state: ReturnType<Connection['state']> = 'open'

  function drop(): void {
    if (state === 'open') state = 'closed'
    client.connection.stream.destroy()
  }
  client.on('error', drop)
  const ended = new Promise<void>((resolve) => client.once('end', resolve)).then(drop)

  function giveUp(): void {
    state = 'silent'
    client.connection.stream.destroy(new Error('The server has stopped answering'))
  }

  function send(queries: Query[]): Promise<Outcome> {
    return new Promise((resolve) => {
      const timer = setTimeout(giveUp, Math.min(silenceMs, LONGEST_TIMER_MS))
      function done({ answers, error }: Outcome): void {
        clearTimeout(timer)
        if (error && !isRefusal(error)) drop()
        resolve(error ? { answers, error: translate(error) } : { answers })
      }
      try {
        client.query(new Batch(queries, prepared, done))
      } catch (error) {
        done({ answers: [], error: error as Error })
      }
    })
  }

  return {
    ...origin,
    ended,
    state: () => state,
    send,
    async read(queries) {
      if (preamble === undefined) return send(queries)
      const outcome = await send([preamble, ...queries])
      return { ...outcome, answers: outcome.answers.slice(1) }
    },
    setUp: (settings) => setting({ ...local, ...settings }, 'transaction'),
    async script(text) {
      await client.query(text).catch((error: unknown) => Promise.reject(translate(error as Error)))
    },
    async close() {
      if (state !== 'open') return
      state = 'closed'
      // A server that has gone away never answers the goodbye.
      const timer = setTimeout(drop, 1000)
      await client.end()
      clearTimeout(timer)
    },
  }
}
