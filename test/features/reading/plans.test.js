import t from 'tap'
import { writeCursor, writeNameCursor } from '../../../src/http/cursor.js'
import { onBothEngines, startApp } from '../../support/app.js'
import { fillDatabase, idOf, postgresPlanner, readsDuring } from '../posts/plans.js'
import { sqlitePlanner, START } from '../posts/plans.js'

const DEEP = `cursor=${writeCursor({ at: START + 9_000_000, id: idOf(9000) })}`
const MIDDLE = new Date(START + 9_000_000).toISOString()
const USER = `user_id=${idOf(7)}`

// Each request, the index that SQLite must take, and the most rows that a step may handle on
// PostgreSQL. A count has to visit what it counts.
const FEW = 500
const summaries = (query, ...rest) => [`/api/summaries?limit=20&${query}`, ...rest]
const REQUESTS = [
  summaries('', 'posts_by_time'),
  summaries(DEEP, 'posts_by_time'),
  summaries('order=oldest', 'posts_by_time'),
  summaries(`order=oldest&${DEEP}`, 'posts_by_time'),
  summaries('offset=2000', 'posts_by_time', 2100),
  summaries('kind=article', 'posts_by_kind'),
  summaries(USER, 'posts_by_user'),
  summaries(`${USER}&kind=note`, 'posts_by_user'),
  summaries(`${USER}&tag=common`, 'posts_by_user'),
  summaries(`${USER}&count=true`, 'posts_by_user'),
  summaries('tag=tag7', 'post_tags_by_name'),
  summaries('tag=tag7&count=true', 'post_tags_by_name'),
  summaries(`tag=common&${DEEP}`, 'post_tags_by_name'),
  summaries('tag=common&kind=note', 'post_tags_by_name'),
  summaries('tag=tag7&tag=common', 'post_tags_by_name'),
  summaries('slug=s21', 'posts_by_slug'),
  summaries('standalone=true', 'postern_pages_by_time'),
  summaries('month=2020-01', 'posts_by_time'),
  summaries(`before=${MIDDLE}`, 'posts_by_time'),
  summaries(`after=${MIDDLE}`, 'posts_by_time'),
  ...['draft', 'scheduled', 'any'].map((status) => summaries(`status=${status}`, 'posts_by_time')),
  [`/api/archive?${USER}`, 'posts_by_user'],
  ['/api/archive?tag=tag7', 'post_tags_by_name'],
  ['/api/archive', 'posts_by_time', Infinity],
  ['/api/redirects?limit=20', 'sqlite_autoindex_postern_redirects_1'],
  [
    `/api/redirects?limit=20&cursor=${writeNameCursor('old-t8')}`,
    'sqlite_autoindex_postern_redirects_1',
  ],
  ['/api/redirects?from=/old', 'sqlite_autoindex_postern_redirects_1'],
  ['/sitemap.xml', 'posts_by_time', Infinity],
  // An article comes with its neighbours.
  ['/api/articles/s9002', 'posts_by_time'],
  [`/api/articles/${idOf(9001)}`, 'posts_by_time'],
  ['/api/articles/old-t9002', 'sqlite_autoindex_postern_redirects_1'],
]

const MORE = `
  update posts set standalone = true where slug in ('s14', 's28');
  insert into postern_redirects select 'old-' || title, id, false, sort_at from posts;
  insert into postern_redirects values ('/old', '${idOf(7)}', false, 0);`

/** Every table is entered by a key. Only a page's own hits may be sorted, and runs merged. */
function sqliteFaults(steps) {
  const ownRows =
    /^SCAN (?:hit|run\d|json_each|CONSTANT ROW|\(subquery|posts USING .*postern_pages)/
  const scans = steps.filter((step) => /^SCAN |AUTOMATIC/.test(step) && !ownRows.test(step))
  const sorts = steps.filter((step) => /TEMP B-TREE/.test(step))
  const maySort = steps.filter((step) => /^SCAN (?:hit|run\d)/.test(step))
  return sorts.length > maySort.length ? [...scans, ...sorts] : scans
}

const rowsOf = (node) =>
  (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops']

/** The comments of each post are counted, and one post here has 5,000. */
function postgresFaults(nodes, mostRows) {
  return nodes
    .filter((node) => node['Relation Name'] !== 'comments' || node['Node Type'] === 'Seq Scan')
    .filter((node) => rowsOf(node) > (/Seq Scan|Sort/.test(node['Node Type']) ? FEW : mostRows))
    .map((node) => `${node['Node Type']} of ${rowsOf(node)} rows of ${node['Relation Name']}`)
}

onBothEngines(t, 'every list of the site reads an index', async (t, engine) => {
  const api = await startApp(t, engine, { replyCache: 0, siteUrl: 'https://blog.example' })
  const { database } = api.app
  await fillDatabase(database, (await api.member()).id)
  const postgres = `${MORE} analyze posts, postern_redirects;`
  await database.write((tx) => tx.script({ sqlite: MORE, postgres }))
  const planOf = await (engine === 'sqlite' ? sqlitePlanner : postgresPlanner)(t, api.database)

  for (const [url, index, mostRows = FEW] of REQUESTS) {
    const caller = url.includes('status=') ? api : api.guest
    const reads = await readsDuring(database, async () => {
      const { status, text } = await caller.get(url)
      t.ok(status === 200 && text !== '[]', `${url} has rows to read`)
    })
    // One of each statement.
    const distinct = [...new Map(reads.map((read) => [read.args[0], read])).values()]
    const plans = []
    for (const read of distinct) plans.push(await planOf(read))
    t.ok(plans.length > 0)
    if (engine === 'postgres') {
      t.strictSame(postgresFaults(plans.flat(), mostRows), [], url)
    } else {
      t.strictSame(plans.flatMap(sqliteFaults), [], url)
      t.match(plans.flat().join('\n'), new RegExp(`INDEX ${index}\\b`), `${url} takes ${index}`)
    }
  }
})
