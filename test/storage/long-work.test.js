import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { openDatabase } from '../../src/storage/open.js'
import { LIMIT, sql } from '../../src/storage/sql.js'
import { scratchFolder } from '../support/databases.js'

const long = (text) => sql(text, { long: true })
const COUNT = long('select count(*) as count from things where n not in :except')
const PAGE = long(`select n, 10 as size from things order by n ${LIMIT}`)

t.test('the long reads of a large SQLite file are made in a thread', async (t) => {
  const path = join(scratchFolder(t), 'large.db')
  const database = await openDatabase(path)
  t.teardown(() => database.close())
  const turnsDuring = async (read) => {
    let turned = false
    setImmediate(() => (turned = true))
    await read()
    return turned
  }
  const count = async () => (await database.all(COUNT, { except: [1] }))[0].count
  const run = (sqlite) => database.write((tx) => tx.script({ sqlite }))

  await run(
    'create table things (n integer, filling blob); insert into things values (1, 0), (2, 0)',
  )
  t.notOk(await turnsDuring(count), 'those of a small file are not')
  await run('insert into things values (3, zeroblob(9000000))')
  t.ok(await turnsDuring(count))

  await database.write(async (tx) => {
    await tx.script({ sqlite: 'insert into things values (4, 0)' })
    t.equal(await count(), 2, 'they see nothing that is not committed')
    t.strictSame(await tx.all(COUNT, { except: [1] }), [{ count: 3 }], 'unless within the write')
  })
  t.equal(await count(), 3, 'and every commit')

  const pages = await Promise.all([
    database.page(PAGE, { limit: 4 }),
    database.page(PAGE, { limit: 3 }),
    database.page(PAGE, { limit: 4 }, 15),
  ])
  t.strictSame(
    pages.map(({ items, more }) => [items.map(({ n }) => n).join(''), more]),
    [
      ['1234', false],
      ['123', true],
      ['12', true],
    ],
  )
  await t.rejects(database.all(long('select nowhere'), {}), { code: 'SQLITE_ERROR' })

  await run('insert into things values (1, zeroblob(20000000))')
  await run('delete from things where n = 5')
  t.ok(statSync(path).size > 29_000_000, 'it also moves a long log into the file')

  const last = count()
  await new Promise(setImmediate)
  await database.close()
  t.equal(await last, 3, 'closing lets one finish')
  t.notOk(existsSync(`${path}-wal`), 'and leaves no log behind')
})
