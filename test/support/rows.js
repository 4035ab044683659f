import { sql } from '../../src/index.js'

/** The number of rows in a table, read past the API. */
export async function rowsIn({ app }, table) {
  return (await app.database.one(sql(`select count(*) as count from ${table}`), {})).count
}
