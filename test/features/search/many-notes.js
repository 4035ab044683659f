import { indexedWith } from '../../../src/storage/search/entry.js'
import { byDialect } from '../../../src/storage/sql.js'

export const POSTS = 9000
const START = Date.UTC(2020, 0)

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

/** Makes an empty site a large one, by SQL. */
export async function addManyNotes(api, apartMs) {
  const { id } = await api.user()
  const script = byDialect((dialect) => notes(dialect, id, apartMs))
  await api.app.database.write((tx) => tx.script(script))
}
