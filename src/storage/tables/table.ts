import type { Entity } from '../../base/entity.js'
import type { Transaction } from '../database.js'
import type { ColumnOf, TableName } from '../migrations/index.js'
import { sql, type Statement } from '../sql.js'
import { ID, TIME } from './kinds.js'
import { changerOf, completerOf, loaderOf, storerOf, type Column } from './members.js'

export type { Column }

/** A column for every member of a model, each of which some migration has made. */
export type Columns<Model, Name extends TableName> = {
  [Member in keyof Required<Model>]: Column<Required<Model>[Member], ColumnOf<Name>>
}

export const ID_COLUMN = { name: 'id', kind: ID, fixed: true } as const

export const TIME_COLUMNS = {
  createdAt: { name: 'created_at', kind: TIME, fixed: true },
  updatedAt: { name: 'updated_at', kind: TIME },
} as const

export interface Part<Model, Member extends keyof Model> {
  select: string
  load: <Row extends object>(row: Row) => Row & Pick<Required<Model>, Member>
}

/** A resource's plain reads and writes. */
export interface Table<Model> {
  name: TableName
  columns: [member: keyof Model & string, column: Column<unknown>][]
  /** The list for a `select` of some members, and what loads such a row in place. */
  part<Member extends keyof Model>(alias: string, ...members: Member[]): Part<Model, Member>
  /** The list for a `select`, from the table under this alias, or `instead`. `load` takes its rows. */
  select(alias: string, instead?: Partial<Record<keyof Model, string>>): string
  load: (row: object) => Required<Model>
  /** Gives the members that are left out their fallbacks. A whole model is given back as it is. */
  complete: (model: Partial<Model> & Entity) => Required<Model>
  /** A copy, with the members that are given and can change. Any other is ignored. */
  changed(model: Model, given: Partial<Model>): Required<Model>
  /** Reads a row in order to delete it: until the commit, nothing new can refer to it. */
  seize(tx: Transaction, id: string): Promise<Model | undefined>
  /** The parameters of `insert` and `update`. */
  values(model: Model): object
  insert: Statement<object, never>
  update: Statement<object, never>
  remove: Statement<{ id: string }, never>
}

function listOf(
  columns: [string, Column<unknown>][],
  alias: string,
  instead: Partial<Record<string, string>> = {},
): string {
  return columns
    .map(([member, { name }]) => `${instead[member] ?? `${alias}.${name}`} as "${member}"`)
    .join(', ')
}

/** `derived` are further columns, which are written with the row and only searched or sorted by. */
export function defineTable<Model extends Entity, Name extends TableName>(
  name: Name,
  declared: Columns<Model, Name>,
  derived: Partial<Record<ColumnOf<Name>, (model: Model) => unknown>> = {},
): Table<Model> {
  const columns = Object.entries(declared) as Table<Model>['columns']
  const extras = Object.entries(derived) as [string, (model: Model) => unknown][]

  const written = [
    ...columns.map(([, column]) => column),
    ...extras.map(([extra]) => ({ name: extra, fixed: false })),
  ]
  const changing = written.filter(({ fixed }) => !fixed).map((column) => column.name)
  const names = written.map((column) => column.name)

  const select: Table<Model>['select'] = (alias, instead) => listOf(columns, alias, instead)
  const load = loaderOf(columns) as Table<Model>['load']
  const byId = `select ${select(name)} from ${name} where id = :id`
  const seize = sql<{ id: string }, object>({ sqlite: byId, postgres: `${byId} for update` })
  const complete = completerOf(columns) as (model: Partial<Model>) => Required<Model>
  const change = changerOf(columns)
  const store = storerOf(columns, extras)

  return {
    name,
    columns,
    select,
    load,
    complete,

    part<Member extends keyof Model>(alias: string, ...members: Member[]) {
      const some = columns.filter(([member]) => members.includes(member as keyof Model as Member))
      return { select: listOf(some, alias), load: loaderOf(some) } as Part<Model, Member>
    },

    changed: (model, given) => change(complete(model), given) as Required<Model>,

    async seize(tx, id) {
      const row = await tx.one(seize, { id })
      return row && load(row)
    },

    values: (model) => store(complete(model)),

    insert: sql(
      `insert into ${name} (${names.join(', ')}) values (${names.map((each) => `:${each}`).join(', ')})`,
    ),
    update: sql(
      `update ${name} set ${changing.map((each) => `${each} = :${each}`).join(', ')} where id = :id`,
    ),
    remove: sql(`delete from ${name} where id = :id`),
  }
}
