import type BetterSqlite from 'better-sqlite3'
import { compiled, quoted } from '../../base/compiled.js'

export type RowMaker = (values: unknown[]) => object
export type Native = BetterSqlite.Statement<[unknown[]], unknown[]>

export function rowMaker(columns: string[]): RowMaker {
  const members = columns.map((name, index) => `${quoted(name)}: values[${index}]`)
  return compiled(`(values) => ({ ${members.join()} })`)
}

/** Takes a row's values, and tells whether more are wanted. */
type Visit = (values: unknown[]) => boolean
export type Walk = (bound: unknown[], visit: Visit) => void

const ENOUGH = new Error('No more rows are wanted')

function iterating(statement: Native): Walk {
  return (bound, visit) => {
    for (const values of statement.iterate(bound)) if (!visit(values)) return
  }
}

/**
 * The driver hands values to a function three times as fast as it makes rows of them. So a select is
 * wrapped in an aggregate of ours, for which SQLite keeps its order, as it does for `group_concat`.
 */
export function walksOn(connection: BetterSqlite.Database): (statement: Native) => Walk {
  let visiting: Visit | undefined
  connection.aggregate('postern_visit', {
    varargs: true,
    directOnly: true,
    step(_total: null, ...values: unknown[]) {
      if (!visiting?.(values)) throw ENOUGH
    },
  })

  function wrapped(statement: Native): Native | undefined {
    const names = statement.columns().map((_, index) => `c${index}`)
    try {
      return connection.prepare(
        `with postern_visited (${names.join()}) as (${statement.source})
         select postern_visit(${names.join()}) from postern_visited`,
      )
    } catch {
      // It is no plain select: a pragma, or a write that returns rows.
      return undefined
    }
  }

  return (statement) => {
    const visitor = wrapped(statement)?.pluck()
    if (visitor === undefined) return iterating(statement)
    return (bound, visit) => {
      visiting = visit
      try {
        visitor.get(bound)
      } catch (error) {
        if (error !== ENOUGH) throw error
      } finally {
        visiting = undefined
      }
    }
  }
}
