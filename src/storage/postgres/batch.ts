import type pg from 'pg'
import utils from 'pg/lib/utils.js'
import { rowMaker, type RowMaker } from './rows.js'

export interface Query {
  /** Lets a connection keep the statement prepared. */
  name?: string | undefined
  text: string
  values?: unknown[]
  /** Nobody reads its rows, so the server need not describe them. */
  blind?: boolean
}

export interface Answer {
  /** Such as `INSERT 0 1` or `COMMIT`. */
  tag: string
  rows: unknown[]
}

/** With an `error`, the query after the last answer failed, and those after it did not run. */
export interface Outcome {
  answers: Answer[]
  error?: Error
}

/**
 * A connection's statements, by their names, and what makes the rows of those that it has described.
 * The server refuses to run a prepared statement whose columns have changed.
 */
export type Prepared = Map<string, RowMaker | undefined>

/**
 * Queries that travel in one round trip and end in one Sync message, where the driver would send
 * one for each. The server runs them in one transaction and stops at the first failure, and a
 * pooler keeps them on one connection. The driver calls the methods, as it does a cursor's.
 */
export class Batch implements pg.Submittable {
  readonly #queries: Query[]
  readonly #values: (Buffer | string | null)[][]
  readonly #prepared: Prepared | undefined
  readonly #done: (outcome: Outcome) => void
  readonly #answers: Answer[] = []
  #toRow: RowMaker | undefined
  #rows: unknown[] = []

  /** Without `prepared`, no statement is kept. */
  constructor(queries: Query[], prepared: Prepared | undefined, done: (outcome: Outcome) => void) {
    this.#queries = queries
    // First of all, so that a value that cannot be sent never leaves half a batch on the wire.
    this.#values = queries.map(({ values = [] }) => values.map((each) => utils.prepareValue(each)))
    this.#prepared = prepared
    this.#done = done
  }

  submit(wire: pg.Connection): void {
    const parsed = new Set<string>()
    wire.stream.cork()
    for (const [index, query] of this.#queries.entries()) {
      const name = (this.#prepared && query.name) ?? ''
      if (name === '' || !(this.#prepared?.has(name) || parsed.has(name))) {
        // A statement that failed on its first run may have been prepared all the same.
        if (name !== '') wire.close({ type: 'S', name }, true)
        wire.parse({ name, text: query.text, types: [] }, true)
        parsed.add(name)
      }
      wire.bind({ statement: name, values: this.#values[index] }, true)
      if (!query.blind && !this.#prepared?.get(name)) wire.describe({ type: 'P' }, true)
      wire.execute({}, true)
    }
    wire.sync()
    wire.stream.uncork()
  }

  /** Of the query that is being answered. */
  get #name(): string | undefined {
    return this.#queries[this.#answers.length]?.name
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.#toRow = rowMaker(fields)
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    this.#toRow ??= this.#prepared?.get(this.#name ?? '')
    this.#rows.push(this.#toRow?.(fields) ?? {})
  }

  handleCommandComplete({ text }: { text: string }): void {
    const name = this.#name
    if (name !== undefined) this.#prepared?.set(name, this.#toRow ?? this.#prepared.get(name))
    this.#answers.push({ tag: text, rows: this.#rows })
    this.#toRow = undefined
    this.#rows = []
  }

  handleEmptyQuery(): void {
    this.handleCommandComplete({ text: '' })
  }

  handleError(error: Error): void {
    this.#done({ answers: this.#answers, error })
  }

  handleReadyForQuery(): void {
    this.#done({ answers: this.#answers })
  }
}
