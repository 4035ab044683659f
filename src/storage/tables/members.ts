import { compiled, quoted } from '../../base/compiled.js'
import type { Kind } from './kinds.js'

// What is done to each member of every row that is read or written.

/** Its name is also the member's in the API and in an export. A `fixed` one is never updated. */
export interface Column<Value, Name extends string = string> {
  name: Name
  kind: Kind<Value>
  fixed?: boolean
}

type Members = [member: string, column: Column<unknown>][]
type Derived = [column: string, derive: (model: never) => unknown][]

/** For compiled code: each column, with its member as an index and its kind in `scopeOf`. */
const inCode = (columns: Members): (Column<unknown> & { at: string; ofKind: string })[] =>
  columns.map(([member, column], index) => ({
    ...column,
    at: `[${quoted(member)}]`,
    ofKind: `kinds[${index}]`,
  }))

const scopeOf = (columns: Members): { kinds: Kind<unknown>[] } => ({
  kinds: columns.map(([, { kind }]) => kind),
})

/** Turns a row into a model, in place. */
export function loaderOf(columns: Members): (row: object) => object {
  const steps = inCode(columns)
    .filter(({ kind }) => kind.load !== undefined)
    .map(({ at, ofKind }) => `row${at} = ${ofKind}.load(row${at});`)
  return compiled(`(row) => { ${steps.join('')} return row }`, scopeOf(columns))
}

/** Gives a model as it is, or a copy with the fallbacks of the members that it lacks. */
export function completerOf(columns: Members): (model: object) => object {
  const steps = inCode(columns)
    .filter(({ kind }) => kind.fallback !== undefined)
    .map(
      ({ at, ofKind }) =>
        `if (model${at} === undefined) model = { ...model, ${at}: ${ofKind}.fallback() };`,
    )
  return compiled(`(model) => { ${steps.join('')} return model }`, scopeOf(columns))
}

/** Gives a copy of a model, with the members that are given and can change. */
export function changerOf(columns: Members): (model: object, given: object) => object {
  const steps = inCode(columns)
    .filter(({ fixed }) => !fixed)
    .map(({ at }) => `if (given${at} !== undefined) copy${at} = given${at};`)
  return compiled(`(model, given) => { const copy = { ...model }; ${steps.join('')} return copy }`)
}

/** Turns a whole model into its columns' values, by their names. */
export function storerOf(columns: Members, derived: Derived): (model: object) => object {
  const values = [
    ...inCode(columns).map(({ name, kind, at, ofKind }) => {
      return `${quoted(name)}: ${kind.store ? `${ofKind}.store(model${at})` : `model${at}`}`
    }),
    ...derived.map(([name], index) => `${quoted(name)}: derived[${index}][1](model)`),
  ]
  return compiled(`(model) => ({ ${values.join()} })`, { ...scopeOf(columns), derived })
}
