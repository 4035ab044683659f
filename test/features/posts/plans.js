import { AsyncLocalStorage } from 'node:async_hooks'
import BetterSqlite from 'better-sqlite3'
import pg from 'pg'
import { readerOn } from '../../../src/storage/postgres/reader.js'
import { indexedWith } from '../../../src/storage/search/entry.js'
import { valuesOf } from '../../../src/storage/sql.js'

const MADE_WITH = indexedWith('english')
const POSTS = 20_000
export const START = Date.parse('2020-01-01T00:00:00.000Z')

/** The id of the nth user, post or comment that `fillDatabase` makes. */
export const idOf = (n) => `00000000-0000-7000-8000-${String(n).padStart(12, '0')}`

/**
 * Adds 20,000 posts, a second apart, with tags, search terms and comments, and 5,000 users. One
 * post in ten is a draft, one in ten is scheduled, and a third are by `userId`.
 */
export async function fillDatabase(database, userId) {
  const write = (dialect) => {
    const id = (n) =>
      dialect === 'sqlite'
        ? `printf('00000000-0000-7000-8000-%012d', ${n})`
        : `('00000000-0000-7000-8000-' || lpad((${n})::text, 12, '0'))::uuid`
    const numbers = (count) =>
      `with recursive series (n) as (select 1 union all select n + 1 from series where n < ${count})`
    const time = `${START} + n * 1000`
    const due = `${time} + case when n % 10 = 3 then 1000000000000 else 0 end`
    const search = {
      sqlite: `
        insert into post_search_keys (position, post_id, sort_at, published, made_with)
          select sort_at / 4 << 22, id, sort_at, status = 'published', '${MADE_WITH}' from posts;
        insert into post_search (rowid, terms)
          select position, 'common ' || title from post_search_keys join posts on id = post_id;`,
      postgres: `
        insert into post_search (post_id, part, terms, sort_at, published, made_with)
          select id, 0, array_to_tsvector(array['common', title]), sort_at, status = 'published',
            '${MADE_WITH}' from posts;
        select gin_clean_pending_list('postern_search_whole');
        analyze users, posts, post_tags, comments, post_search;`,
    }
    return `
      ${numbers(5000)} insert into users (id, name, name_key, created_at, updated_at)
        select ${id('n')}, 'u' || n, 'u' || n, ${time}, ${time} from series;
      ${numbers(POSTS)} insert into posts (id, kind, user_id, status, published_at, sort_at,
          created_at, updated_at, format, slug, size, tags, title, text, contents)
        select ${id('n')}, case when n % 7 = 0 then 'article' else 'note' end,
          case when n % 3 = 0 then '${userId}' else ${id('n % 499 + 1')} end,
          case when n % 10 = 5 then 'draft' else 'published' end, ${due}, ${due}, ${time}, ${time},
          'markdown', case when n % 7 = 0 then 's' || n end, 200, '[]', 't' || n,
          '${'Some words. '.repeat(16)}', case when n % 7 = 0 then 'Body' end
        from series;
      insert into post_tags select id, 'common', 'common', status, sort_at from posts;
      insert into post_tags
        select id, 'tag' || (created_at / 1000 % 997), 'tag' || (created_at / 1000 % 997), status, sort_at
        from posts;
      ${numbers(POSTS)} insert into comments (id, post_id, status, created_at, updated_at, text)
        select ${id('n')}, case when n % 4 = 0 then ${id('6')} else ${id('n')} end,
          case when n % 11 = 0 then 'pending' else 'approved' end, ${time}, ${time}, 'A comment.'
        from series;
      ${search[dialect]}`
  }
  await database.write((tx) => tx.script({ sqlite: write('sqlite'), postgres: write('postgres') }))
}

const cause = new AsyncLocalStorage()

/** Gives the reads that `work` has the app send to its database, and none of the background's. */
export async function readsDuring(database, work) {
  const reads = []
  const { one, all, page } = database
  for (const [method, read] of Object.entries({ one, all, page })) {
    database[method] = (...args) => {
      if (cause.getStore() === reads) reads.push({ method, args })
      return read(...args)
    }
  }
  try {
    await cause.run(reads, work)
  } finally {
    Object.assign(database, { one, all, page })
  }
  return reads
}

/** Gives a function from a read to the lines of its plan. */
export function sqlitePlanner(t, path) {
  const connection = new BetterSqlite(path, { readonly: true })
  t.teardown(() => connection.close())
  return ({ args: [{ sqlite }, params] }) => {
    const values = valuesOf(sqlite, params).map((value) =>
      Array.isArray(value) ? JSON.stringify(value) : value,
    )
    const steps = connection.prepare(`explain query plan ${sqlite.text}`).all(values)
    return steps.map((step) => step.detail)
  }
}

const nodesOf = (node) => [node, ...(node.Plans ?? []).flatMap(nodesOf)]

/**
 * Gives a function from a read to the nodes of its plan, as it ran. A prepared statement is run
 * five times first, after which PostgreSQL may turn to a plan that ignores the values.
 */
export async function postgresPlanner(t, url) {
  const client = new pg.Client(url)
  await client.connect()
  t.teardown(() => client.end())
  const literal = (value) =>
    pg.escapeLiteral(Array.isArray(value) ? `{${value.join()}}` : String(value))
  const EXPLAIN = 'explain (analyze, buffers, timing off, format json)'

  return async ({ method, args }) => {
    let explained
    const reader = readerOn(async (query) => {
      const { name, text, values } = query
      if (name === undefined) explained = await client.query(`${EXPLAIN} ${text}`, values)
      else {
        for (let run = 0; run < 5; run++) await client.query(query)
        explained = await client.query(`${EXPLAIN} execute "${name}"(${values.map(literal)})`)
      }
      return { rows: [] }
    })
    await reader[method](...args)
    return nodesOf(explained.rows[0]['QUERY PLAN'][0].Plan)
  }
}
