import t from 'tap'
import { indexedWith } from '../../../src/storage/search/entry.js'
import { byDialect } from '../../../src/storage/sql.js'
import { onBothEngines, startApp } from '../../support/app.js'
import { addArticles, search, slugs } from './support.js'

const POSTS = 9000
const START = Date.UTC(2020, 0)
const MINUTE = 60_000

/** Notes whose terms tell what divides their number. Three share each time. */
function notes(dialect, userId, apartMs) {
  const terms = `'all' || ${[7, 400, 4000]
    .map((by) => `case when n % ${by} = 0 then ' by${by}' else '' end`)
    .join(' || ')}`
  const id = {
    sqlite: "printf('00000000-0000-7000-8000-%012d', n)",
    postgres: "('00000000-0000-7000-8000-' || lpad(n::text, 12, '0'))::uuid",
  }[dialect]
  const time = `${START} + n / 3 * ${apartMs}`
  const entry = `sort_at, status = 'published', '${indexedWith('english')}'`
  const index = {
    sqlite: `insert into post_search_keys (position, post_id, sort_at, published, made_with)
        select (sort_at / 4 << 22) + title % 3, id, ${entry} from posts;
      insert into post_search (rowid, terms)
        select position, text from post_search_keys join posts on id = post_id order by position;`,
    postgres: `insert into post_search (post_id, part, terms, sort_at, published, made_with)
        select id, 0, array_to_tsvector(string_to_array(text, ' ')), ${entry} from posts;
      analyze post_search;`,
  }[dialect]
  return `with recursive series (n) as (
      select cast(1 as bigint) union all select n + 1 from series where n < ${POSTS})
    insert into posts (id, kind, user_id, status, published_at, sort_at, created_at, updated_at,
      format, size, tags, title, text)
    select ${id}, 'note', '${userId}', case when n % 11 = 0 then 'draft' else 'published' end,
      ${time}, ${time}, ${time}, ${time}, 'markdown', 1, '[]', n, ${terms}
    from series;
    ${index}`
}

onBothEngines(t, 'a large site is searched from its newest posts back', async (t, engine) => {
  // PostgreSQL takes the newest of the first by days, and of the second by months.
  for (const apartMs of [10 * MINUTE, 600 * MINUTE]) {
    const api = await startApp(t, engine, { rateLimit: 0 })
    const { id } = await api.user()
    const script = byDialect((dialect) => notes(dialect, id, apartMs))
    await api.app.database.write((tx) => tx.script(script))

    for (const [q, by, offset] of [
      ['all', 1, 0],
      ['all', 1, 2450],
      ['by7', 7, 320],
      ['by7', 7, 1100],
      ['by400', 400, 0],
      ['by4000', 4000, 0],
    ]) {
      const expected = Array.from({ length: POSTS }, (_, n) => POSTS - n)
        .filter((n) => n % by === 0 && n % 11 !== 0)
        .slice(offset, offset + 100)
      const found = await search(api, `"${q}"`, { limit: 100, offset })
      t.strictSame(
        found.map(({ title }) => Number(title)),
        expected,
        `${q} from ${offset}`,
      )
    }
  }
})

onBothEngines(t, 'far pages go through the groups in order, each post once', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const some = (count, kind, article) =>
    Array.from({ length: count }, (_, n) => ({ slug: `${kind}-${n}`, ...article }))
  await addArticles(api, [
    ...some(30, 'longer', { contents: 'An old ferryman.' }),
    ...some(210, 'body', { contents: 'An old ferry, and its ferryman.' }),
    ...some(210, 'title', { title: 'The ferry', contents: 'An old ferry.' }),
  ])

  for (const q of ['ferry', 'old ferry']) {
    const all = []
    for (let offset = 0; offset < 500; offset += 100) {
      all.push(...(await slugs(api, q, { limit: 100, offset })))
    }
    t.equal(new Set(all).size, 450, q)
    t.strictSame(
      all.map((slug) => slug.split('-')[0]),
      [...Array(210).fill('title'), ...Array(210).fill('body'), ...Array(30).fill('longer')],
    )
  }
})
