import t from 'tap'
import { openDatabase } from '../../src/storage/open.js'
import { emptyPendingLists } from '../../src/storage/search/pending.js'
import { addArticles, slugs, some } from '../features/search/support.js'
import { startApp } from '../support/app.js'
import { queryPostgres, withOption, withParameters } from '../support/databases.js'
import { hold } from '../support/locks.js'
import { until } from '../support/until.js'

const words = (count) => Array.from({ length: count }, (_, n) => `w${n.toString(36)}x`).join(' ')
const [WHOLE, PARTS] = [0, 1]

/** How many pages of an index it takes to find that no post has a word. */
async function pagesRead(url, part) {
  const [{ 'QUERY PLAN': plans }] = await queryPostgres(
    withOption(url, 'enable_seqscan=off'),
    `explain (analyze, buffers, format json)
     select from post_search where sign(part) = ${part} and terms @@ 'absent'`,
  )
  return plans[0].Plan['Shared Hit Blocks'] + plans[0].Plan['Shared Read Blocks']
}

/** Leaves long lists, as writes do while autovacuum is at the indexes. */
async function withBacklog(t) {
  const api = await startApp(t, 'postgres')
  await queryPostgres(
    api.database,
    `alter table post_search set (autovacuum_enabled = off);
     alter index postern_search_whole set (gin_pending_list_limit = 1000000);
     alter index postern_search_parts set (gin_pending_list_limit = 1000000)`,
  )
  await addArticles(api, [
    ...some(20, 'usual', { contents: words(1000) }),
    { slug: 'large', contents: `${words(60_000)} quince` },
  ])
  await api.app.close()
  // Written again, since the service's background may have come by meanwhile.
  await queryPostgres(api.database, "update post_search set terms = terms || 'again'")
  for (const part of [WHOLE, PARTS]) t.ok((await pagesRead(api.database, part)) > 50)
  return api.database
}

async function open(t, url) {
  const database = await openDatabase(url)
  t.teardown(() => database.close())
  return database
}

t.test('the background empties the pending lists that every search would read', async (t) => {
  const database = await withBacklog(t)
  const api = await startApp(t, 'postgres', { database })
  for (const part of [WHOLE, PARTS]) await until(async () => (await pagesRead(database, part)) < 20)
  t.strictSame(await slugs(api.guest, 'quince'), ['large'])
  t.equal((await slugs(api.guest, 'w1x', { limit: 100 })).length, 21)
})

t.test('one who may not, or finds an index locked, leaves them without a fault', async (t) => {
  const url = await withBacklog(t)
  for (const option of ['default_transaction_read_only=on', 'role=pg_read_all_data']) {
    await emptyPendingLists(await open(t, withOption(url, option)))
    t.ok((await pagesRead(url, WHOLE)) > 50, option)
  }

  // A read of this one's would wait for the lock without end.
  const patient = await open(t, withParameters(url, { lock_timeout: 0 }))
  const release = await hold(t, url, 'alter index postern_search_whole set (fastupdate = on)')
  await emptyPendingLists(patient)
  await release()
  t.ok((await pagesRead(url, WHOLE)) > 50, 'locked')

  await emptyPendingLists(patient)
  t.ok((await pagesRead(url, WHOLE)) < 20, 'the next time')
})

t.test('one whose time runs out leaves the rest without a fault', async (t) => {
  const { app, database: url } = await startApp(t, 'postgres')
  await app.close()
  // It takes the place of PostgreSQL's own, as its argument fits better, and is as slow as an import.
  await queryPostgres(
    url,
    `create sequence tries;
     create function gin_clean_pending_list(oid) returns void language sql
       as $$ select nextval('tries'); select pg_sleep(60) $$`,
  )
  const hasty = await open(t, withParameters(url, { statement_timeout: 1000 }))
  t.equal(await emptyPendingLists(hasty), false)
  t.strictSame(await queryPostgres(url, 'select is_called from tries'), [{ is_called: true }])
})
