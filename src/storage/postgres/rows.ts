import pg from 'pg'
import { compiled, quoted } from '../../base/compiled.js'

export type RowMaker = (texts: (string | null)[]) => object

const types = new pg.TypeOverrides()
// Times and counts are `bigint` columns, and all fit a JavaScript number.
types.setTypeParser(pg.types.builtins.INT8, Number)

/** By the names and types of the columns, of which there are no more sets than statements. */
const makers = new Map<string, RowMaker>()

export function rowMaker(columns: pg.FieldDef[]): RowMaker {
  let key = ''
  for (const { name, dataTypeID } of columns) key += `${name}\0${dataTypeID}\0`
  let maker = makers.get(key)
  if (maker === undefined) {
    const parsers = columns.map(({ dataTypeID }): unknown =>
      types.getTypeParser(dataTypeID, 'text'),
    )
    const members = columns.map(
      ({ name }, at) =>
        `${quoted(name)}: texts[${at}] === null ? null : parsers[${at}](texts[${at}])`,
    )
    makers.set(key, (maker = compiled<RowMaker>(`(texts) => ({ ${members.join()} })`, { parsers })))
  }
  return maker
}
