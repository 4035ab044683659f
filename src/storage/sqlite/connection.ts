import BetterSqlite from 'better-sqlite3'
import { codeOf, unavailable } from '../../base/errors.js'
import type { Page } from '../../base/page.js'
import { ConstraintError, PageCutter } from '../database.js'
import { valuesOf, type Statement } from '../sql.js'
import { rowMaker, walksOn, type Native, type RowMaker, type Walk } from './rows.js'

const OUT_OF_ORDER = /^SQLITE_(?:BUSY|LOCKED|FULL|IOERR|CANTOPEN|NOMEM|READONLY|PROTOCOL)/

export function isBusy(error: unknown): boolean {
  return codeOf(error).startsWith('SQLITE_BUSY')
}

/** Turns the driver's errors into the application's. Any other error passes through. */
export function translate(error: unknown): unknown {
  const code = codeOf(error)
  if (code === 'SQLITE_CONSTRAINT_UNIQUE' || code === 'SQLITE_CONSTRAINT_PRIMARYKEY') {
    return new ConstraintError('unique', error)
  }
  if (code === 'SQLITE_CONSTRAINT_FOREIGNKEY') return new ConstraintError('reference', error)
  if (isBusy(error)) return unavailable('The database is locked; try again shortly', error)
  if (OUT_OF_ORDER.test(code)) return unavailable('The database is unavailable', error)
  return error
}

interface Prepared {
  native: Native
  toRow: RowMaker
  /** Made when many rows are first asked for. */
  walk?: Walk
}

/** One synchronous connection, which prepares each statement once. */
export class Connection {
  readonly native: BetterSqlite.Database
  readonly #prepared = new Map<object, Prepared>()
  readonly #walkFor: (statement: Native) => Walk

  constructor(path: string, { readonly = false } = {}) {
    // SQLite's own wait for a lock would stop the event loop, so callers wait with timers.
    this.native = new BetterSqlite(path, { readonly, timeout: 0 })
    this.#walkFor = walksOn(this.native)
  }

  one<Params extends object, Row>(
    statement: Statement<Params, Row>,
    params: Params,
  ): Row | undefined {
    const { native, toRow } = this.#prepare(statement)
    const values = native.get(bind(statement, params))
    return values && (toRow(values) as Row)
  }

  all<Params extends object, Row>(statement: Statement<Params, Row>, params: Params): Row[] {
    const rows: Row[] = []
    this.#each(statement, params, (row) => rows.push(row) > 0)
    return rows
  }

  page<Params extends { limit: number }, Row>(
    statement: Statement<Params, Row>,
    params: Params,
    maxBytes?: number,
  ): Page<Row> {
    const cutter = new PageCutter<Row>(params.limit, maxBytes)
    let offered = 0
    // The row beyond the limit is the select's last, and to stop there would only cost time.
    const visit = (row: Row): boolean => {
      offered++
      return cutter.offer(row) || offered === params.limit + 1
    }
    this.#each(statement, { ...params, limit: params.limit + 1 }, visit)
    return cutter.page()
  }

  run<Params extends object>(statement: Statement<Params, unknown>, params: Params): number {
    return this.#prepare(statement).native.run(bind(statement, params)).changes
  }

  script(text: string): void {
    this.native.exec(text)
  }

  #each<Row>(statement: Statement<never, Row>, params: object, visit: (row: Row) => boolean): void {
    const prepared = this.#prepare(statement)
    const { native, toRow } = prepared
    prepared.walk ??= this.#walkFor(native)
    prepared.walk(bind(statement, params), (values) => visit(toRow(values) as Row))
  }

  #prepare(statement: Statement<never, unknown>): Prepared {
    let prepared = this.#prepared.get(statement)
    if (prepared === undefined) {
      const native = this.native.prepare<[unknown[]], unknown[]>(statement.sqlite.text)
      // The driver builds arrays much faster than objects.
      const columns = native.reader ? native.raw().columns() : []
      prepared = { native, toRow: rowMaker(columns.map((column) => column.name)) }
      this.#prepared.set(statement, prepared)
    }
    return prepared
  }
}

export function bind(statement: Statement<never, unknown>, params: object): unknown[] {
  const values = valuesOf(statement.sqlite, params)
  return statement.sqlite.hasLists
    ? values.map((value) => (Array.isArray(value) ? JSON.stringify(value) : value))
    : values
}
