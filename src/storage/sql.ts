import { compiled, quoted } from '../base/compiled.js'
import { compile, type Compiled } from './parameters.js'

export type Dialect = 'sqlite' | 'postgres'

/** SQL that must differ between the engines, side by side. */
export type Forms = Record<Dialect, string>

export function byDialect(write: (dialect: Dialect) => string): Forms {
  return { sqlite: write('sqlite'), postgres: write('postgres') }
}

/** SQL, ready for either engine to prepare once and run many times. */
export interface Statement<Params, Row> extends Record<Dialect, Compiled> {
  /** Lets PostgreSQL keep the plan. Absent where the best plan depends on the values. */
  name: string | undefined
  /** Its time grows with the data, so SQLite runs it off the event loop. */
  long?: boolean
  /** Never set: it carries the types. */
  types?: (params: Params) => Row
}

interface Options {
  /** For PostgreSQL, where the best plan depends on the values. */
  planEachTime?: boolean
  /** For a read whose time grows with the data, such as a count: it then holds up no request. */
  long?: boolean
  /** @deprecated It has no effect. */
  keepsRows?: boolean
}

const statements = new Map<string, Statement<never, unknown>>()

/**
 * Declares a statement. The same text always gives the same statement, so a query that is put
 * together from fixed pieces is still prepared only once. Values never go into the text:
 * `:name` is one value, and `in :name` or `not in :name` is a list of them.
 */
export function sql<Params extends object = object, Row = never>(
  source: string | Forms,
  { planEachTime = false, long = false }: Options = {},
): Statement<Params, Row> {
  const text = typeof source === 'string' ? source : source.sqlite + source.postgres
  const key = long ? `long ${text}` : text
  let statement = statements.get(key)
  if (statement === undefined) {
    const forms = typeof source === 'string' ? { sqlite: source, postgres: source } : source
    statement = {
      name: planEachTime ? undefined : `s${statements.size}`,
      long,
      sqlite: compile(forms.sqlite, 'sqlite'),
      postgres: compile(forms.postgres, 'postgres'),
    }
    statements.set(key, statement)
  }
  return statement as Statement<Params, Row>
}

/** A select that also holds its rows of `table` until the commit. SQLite has one writer anyway. */
export function forUpdate(select: string, table: string): Forms {
  return { sqlite: select, postgres: `${select} for no key update of ${table}` }
}

/** Ends an ordered select. The sum keeps SQLite from planning again for each value of a limit. */
export const LIMIT = 'limit :limit + 0'

/** Joins the conditions that apply. */
export function where(...conditions: (string | false | undefined)[]): string {
  const present = conditions.filter(Boolean)
  return present.length === 0 ? '' : `where ${present.join(' and ')}`
}

function missing(name: string): never {
  throw new Error(`The statement needs the parameter "${name}"`)
}

function readerOf({ names, converts }: Compiled): NonNullable<Compiled['read']> {
  const values = names.map(quoted).map((name, index) => {
    const value = `params[${name}] === undefined ? missing(${name}) : params[${name}]`
    return converts[index] ? `converts[${index}](${value})` : value
  })
  return compiled(`(params) => [${values.join()}]`, { converts, missing })
}

export function valuesOf(form: Compiled, params: object): unknown[] {
  return (form.read ??= readerOf(form))(params)
}
