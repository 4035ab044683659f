import type { Reader } from '../../storage/database.js'
import { ENTRIES } from '../../storage/search/write.js'
import { byDialect, sql, type Statement } from '../../storage/sql.js'
import { fromUtf8 } from '../../text/utf8.js'
import { hasStatus } from '../posts/index.js'

/** What a post is ranked by. */
export interface Profile {
  id: string
  title: string | null
  /** As JSON. */
  tags: string
  /** Of the words that it repeats. A short note has its `text` in their place. */
  counts: string | null
  text: string | null
}

// The index says which posts are public, and here the posts themselves are asked. `is true` keeps
// the engines from walking an index of statuses in place of looking up the ids.
const PUBLIC = `from posts p left join postern_search_texts t on t.post_id = p.id
  where p.id in :ids and (${hasStatus('published', 'p')}) is true`

const PROFILES = sql<{ ids: string[] }, Profile>(
  `select post_id as id, title, tags, counts, null as text from postern_search_texts
   where post_id in :ids`,
)
const NOTES = sql<{ ids: string[] }, Profile>(
  'select id, title, tags, null as counts, text from posts where id in :ids',
)

interface TextRow {
  id: string
  text: Buffer | string | null
}

/** All that a phrase may stand in. */
export interface Wording {
  /** What a reader sees of the body. */
  text: string
  bytes: number
  title: string | null
  /** As JSON. */
  tags: string
}

// As bytes from SQLite, whose driver is several times slower than `fromUtf8` for most scripts.
const textsBy = <Row>(text: string, more = ''): Statement<object, TextRow & Row> =>
  sql({
    sqlite: `select p.id, cast(${text} as blob) as text ${more} ${PUBLIC}`,
    postgres: `select p.id, ${text} as text ${more} ${PUBLIC}`,
  })
const VISIBLE = 'coalesce(t.text, p.text)'
const TEXTS = textsBy(VISIBLE)
const OPENINGS = textsBy(`substr(${VISIBLE}, 1, :length)`)
const WORDINGS = textsBy<Omit<Wording, 'text'>>(
  VISIBLE,
  ', coalesce(octet_length(t.text), octet_length(p.text), 0) as bytes, p.title, p.tags',
)

const decoded = (text: TextRow['text']): string =>
  Buffer.isBuffer(text) ? fromUtf8(text) : (text ?? '')

// Two ranges and an order, so that both engines read the index of `made_with` and nothing else.
const outdated = (table: string): string =>
  ['<', '>']
    .map(
      (side, index) => `select * from (select post_id as id from ${table}
        where made_with ${side} :madeWith order by made_with limit 50) side${index}`,
    )
    .join(' union all ')
const OUTDATED = sql<{ madeWith: string }, { id: string }>(
  byDialect((dialect) => outdated(ENTRIES[dialect])),
)

export async function findProfiles(reader: Reader, ids: string[]): Promise<Map<string, Profile>> {
  const profiles = new Map<string, Profile>()
  for (const statement of [PROFILES, NOTES]) {
    const missing = ids.filter((id) => !profiles.has(id))
    if (missing.length === 0) break
    for (const row of await reader.all(statement, { ids: missing })) profiles.set(row.id, row)
  }
  return profiles
}

/** The visible text of each post, or its first `length` characters. */
export async function findTexts(
  reader: Reader,
  ids: string[],
  now: number,
  length?: number,
): Promise<Map<string, string>> {
  if (ids.length === 0) return new Map()
  const rows = await reader.all(length === undefined ? TEXTS : OPENINGS, { ids, now, length })
  return new Map(rows.map(({ id, text }) => [id, decoded(text)]))
}

export async function findWordings(
  reader: Reader,
  ids: string[],
  now: number,
): Promise<Map<string, Wording>> {
  const rows = await reader.all(WORDINGS, { ids, now })
  return new Map(rows.map((row) => [row.id, Object.assign(row, { text: decoded(row.text) })]))
}

/** Some of the posts whose entries were made in another way, or have been outdated by an edit. */
export async function findOutdated(reader: Reader, madeWith: string): Promise<Set<string>> {
  return new Set((await reader.all(OUTDATED, { madeWith })).map(({ id }) => id))
}
