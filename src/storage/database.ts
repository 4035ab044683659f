import type { Page } from '../base/page.js'
import type { Dialect, Forms, Statement } from './sql.js'

export interface Reader {
  readonly dialect: Dialect
  /** For a quick lookup: such reads may share a connection, and wait for each other. */
  one<Params extends object, Row>(
    statement: Statement<Params, Row>,
    params: NoInfer<Params>,
  ): Promise<Row | undefined>
  all<Params extends object, Row>(
    statement: Statement<Params, Row>,
    params: NoInfer<Params>,
  ): Promise<Row[]>
  /**
   * Reads up to `params.limit` rows of a select that ends in `LIMIT`, and tells whether there are
   * more. With `maxBytes`, it stops once the rows' `size` column adds up to more than that, and
   * never loads the rows beyond.
   */
  page<Params extends { limit: number }, Row>(
    statement: Statement<Params, Row>,
    params: NoInfer<Params>,
    maxBytes?: number,
  ): Promise<Page<Row>>
}

export interface Transaction extends Reader {
  /** Gives the number of rows changed. */
  run<Params extends object>(
    statement: Statement<Params, unknown>,
    params: NoInfer<Params>,
  ): Promise<number>
  /**
   * Like `run`, without waiting for an answer, which on PostgreSQL saves a round trip. A failure
   * fails the write, but may show only at a later statement or at the commit.
   */
  queue<Params extends object>(statement: Statement<Params, unknown>, params: NoInfer<Params>): void
  /** Runs several statements without parameters or a time limit, as a migration needs. */
  script(forms: Forms): Promise<void>
  /** Waits for every other transaction that holds this name, on any instance. */
  lock(name: string): Promise<void>
  /** Runs `work` last of all, inside the same commit. It must have no ordinary way to fail. */
  beforeCommit(work: (tx: Transaction) => Promise<void>): void
}

export interface Revision {
  /** Differs after any commit. */
  any: string
  /** Differs after any commit that changed or deleted a row, and perhaps after others. */
  edits: string
  /** SQLite: differs after a commit that was not `logged` here. PostgreSQL: after a restart. */
  unlogged?: string
  /** PostgreSQL's, unless it is a standby's, which does not list the running transactions. */
  snapshot?: string | null
}

export interface WriteOptions {
  /**
   * Lets the write share its round trips and its commit with others that arrive with it. It still
   * succeeds or fails alone. On PostgreSQL, only a write that does nothing but `queue` is shared.
   */
  mayShare?: boolean
  /** Promises that the change log tells all that the write changes of any reply. */
  logged?: boolean
  /** It adds much that no later write changes, so SQLite moves it out of its log in small steps. */
  bulky?: boolean
  /** Notices when `work` waits for another write, which on SQLite would never come. It has a cost. */
  watchNesting?: boolean
}

/**
 * Reads see what is committed. When the engine is down, full or locked too long, a call fails
 * with an `unavailable` error, and a later one succeeds once it is back.
 */
export interface Database extends Reader {
  /**
   * Runs `work` in a transaction, and resolves after a durable commit. `work` may be run again
   * after a deadlock, a wait for a lock or a failover, and other writes may wait for it: it should
   * use `tx` and nothing else.
   */
  write<Result>(work: (tx: Transaction) => Promise<Result>, options?: WriteOptions): Promise<Result>
  /** Runs `work` on one unchanging view of the data, while writes go on. */
  snapshot<Result>(work: (reader: Reader) => Promise<Result>): Promise<Result>
  /** Covers every commit, by any process, that ended before this call. */
  revision(): Promise<Revision>
  /** Fails while writes cannot be made, where the engine knows that without trying one. */
  checkWriter?(): Promise<void>
  /**
   * SQLite, on a file: commits one statement on another thread. Other writes wait for it, but no
   * read does. Like a write of another process, it outdates every cached reply.
   */
  runApart?(statement: Statement<object, never>): Promise<void>
  close(): Promise<void>
}

/** The database refused a duplicate, or a reference to a row that is not there. */
export class ConstraintError extends Error {
  readonly constraint: 'unique' | 'reference'

  constructor(constraint: ConstraintError['constraint'], cause: unknown) {
    super(`A ${constraint} constraint failed`, { cause })
    this.constraint = constraint
  }
}

export function violates(error: unknown, constraint: ConstraintError['constraint']): boolean {
  return error instanceof ConstraintError && error.constraint === constraint
}

/** How long a write waits for a lock or a connection before it gives up. */
export const PATIENCE_MS = 5000

/** How many calls may wait for the engine before further ones are shed. */
export const MAX_WAITING = 2000

export const OVERLOADED = 'The service is overloaded; try again shortly'

/** Cuts a page from rows that were selected with a limit of one more. */
export class PageCutter<Row> {
  readonly items: Row[] = []
  readonly #limit: number
  #room: number | undefined
  #more = false

  constructor(limit: number, maxBytes?: number) {
    this.#limit = limit
    this.#room = maxBytes
  }

  /** Takes the row, unless the page is full. */
  offer(row: Row): boolean {
    this.#more = this.items.length === this.#limit || (this.#room ?? 0) < 0
    if (this.#more) return false
    this.items.push(row)
    if (this.#room !== undefined) this.#room -= (row as { size: number }).size
    return true
  }

  page(): Page<Row> {
    return { items: this.items, more: this.#more }
  }
}
