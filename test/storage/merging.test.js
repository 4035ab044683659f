import t from 'tap'
import { createMerger } from '../../src/storage/search/merging.js'
import { levelsOf, readStructure } from '../../src/storage/search/structure.js'
import { sql } from '../../src/storage/sql.js'
import { startApp } from '../support/app.js'
import { until } from '../support/until.js'

const SEGMENTS = sql('select count(distinct segid) as count from post_search_idx')
const ADD = sql(`with recursive numbers (n) as (select :first union all select n + 1 from numbers
  where n < :last) insert into post_search (rowid, terms) select n, 'pebble w' || n from numbers`)
const REMOVE = sql('delete from post_search where rowid <= :last')
const PEBBLES = sql("select count(*) as count from post_search where post_search match 'pebble'")

/** The index is written past the write path, which would wake the app's own merger. */
async function indexWith(t, segments, each) {
  const api = await startApp(t, 'sqlite')
  const { database } = api.app
  for (let at = 0; at < segments; at++) {
    await database.write((tx) => tx.run(ADD, { first: at * each + 1, last: (at + 1) * each }))
  }
  const levels = async () => levelsOf(await readStructure(database))
  const total = async (name) => (await levels()).reduce((sum, level) => sum + level[name], 0)
  return { api, database, total }
}

/** Runs a merger until one segment is left, and tells how many of its steps were on a thread. */
async function merge(t, { database, total }) {
  let apart = 0
  const runApart = (statement) => (apart++, database.runApart(statement))
  const merger = createMerger({ ...database, runApart }, t.error)
  merger.wake()
  await until(async () => (await total('segments')) === 1)
  await merger.stop()
  return apart
}

t.test("the segments of SQLite's search index are merged in the background", async (t) => {
  const api = await startApp(t, 'sqlite')
  const segments = async () => (await api.app.database.one(SEGMENTS, {})).count
  // One commit each, and fewer than the 16 at which FTS5 would step in.
  for (let count = 0; count < 14; count++) await api.article({ contents: `Pebble ${count}.` })
  await until(async () => (await segments()) < 8)
  t.equal((await api.all('/api/posts?q=pebble')).length, 14)
  t.notMatch(api.log(), 'Fault')
})

t.test("the index's record of itself is read rightly", async (t) => {
  t.equal(await (await indexWith(t, 0)).total('segments'), 0)
  const { database, total } = await indexWith(t, 3, 300)
  await database.write((tx) => tx.run(REMOVE, { last: 130 }))
  t.strictSame(await Promise.all(['segments', 'entries', 'deleted'].map(total)), [3, 900, 130])
})

t.test('only a large level is merged on another thread, and nothing is lost', async (t) => {
  for (const [each, isApart] of [
    [100, false],
    [5100, true],
  ]) {
    const index = await indexWith(t, 8, each)
    t.equal((await merge(t, index)) > 0, isApart)
    t.strictSame(await index.database.one(PEBBLES, {}), { count: 8 * each })
  }
})

t.test(
  'writes take turns with statements that run apart, and outlast one that fails',
  async (t) => {
    const { api, database } = await indexWith(t, 0)
    await database.write((tx) =>
      tx.script({ sqlite: 'create table marks (n unique)', postgres: '' }),
    )
    const mark = (n) => database.runApart(sql(`insert into marks values (${n})`))
    const [, , , refused] = await Promise.all([
      mark(1),
      api.article(),
      mark(2),
      mark(1).catch((error) => error),
      api.article(),
    ])
    t.match(refused, { constraint: 'unique' })
    t.strictSame(await database.all(sql('select n from marks order by n'), {}), [
      { n: 1 },
      { n: 2 },
    ])
    t.equal((await api.all('/api/posts')).length, 2)
  },
)
