import { isAscii, isUtf8, transcode } from 'node:buffer'
import type { Reader } from '../../storage/database.js'
import { ENTRIES } from '../../storage/search/write.js'
import { byDialect, sql, type Statement } from '../../storage/sql.js'
import { hasStatus } from '../posts/index.js'

/** What a post is ranked by. */
export interface Profile {
  id: string
  title: string | null
  tags: string[]
  /** Of the words that it repeats. A short note has its `text` in their place. */
  counts: string | null
  text: string | null
}

// The index says which posts are public, and here the posts themselves are asked. `is true` keeps
// the engines from walking an index of statuses in place of looking up the ids.
const PUBLIC = `from posts p left join postern_search_texts t on t.post_id = p.id
  where p.id in :ids and (${hasStatus('published', 'p')}) is true`

type ProfileRow = Omit<Profile, 'tags'> & { tags: string }

const PROFILES = sql<{ ids: string[] }, ProfileRow>(
  `select post_id as id, title, tags, counts, null as text from postern_search_texts
   where post_id in :ids`,
)
const NOTES = sql<{ ids: string[] }, ProfileRow>(
  'select id, title, tags, null as counts, text from posts where id in :ids',
)

export interface Text {
  /** What a reader sees of the body. */
  text: string
  bytes: number
  title: string | null
  /** As JSON. */
  tags: string
}

type TextRow = Omit<Text, 'text' | 'bytes'> & { id: string; text: Buffer | string | null }

// As bytes from SQLite, whose driver is several times slower than `decoded` for most scripts.
const textsBy = (text: string): Statement<object, TextRow> =>
  sql({
    sqlite: `select p.id, p.title, p.tags, cast(${text} as blob) as text ${PUBLIC}`,
    postgres: `select p.id, p.title, p.tags, ${text} as text ${PUBLIC}`,
  })
const TEXTS = textsBy('coalesce(t.text, p.text)')
const OPENINGS = textsBy('substr(coalesce(t.text, p.text), 1, :length)')

function decoded(text: TextRow['text']): string {
  if (!Buffer.isBuffer(text)) return text ?? ''
  if (isAscii(text) || !isUtf8(text)) return text.toString()
  return transcode(text, 'utf8', 'utf16le').toString('utf16le')
}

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
    for (const { id, title, tags, counts, text } of await reader.all(statement, { ids: missing })) {
      profiles.set(id, { id, title, tags: JSON.parse(tags) as string[], counts, text })
    }
  }
  return profiles
}

/** The visible text of each post, or its first `length` characters. */
export async function findTexts(
  reader: Reader,
  ids: string[],
  now: number,
  length?: number,
): Promise<Map<string, Text>> {
  if (ids.length === 0) return new Map()
  const rows = await reader.all(length === undefined ? TEXTS : OPENINGS, { ids, now, length })
  return new Map(
    rows.map(({ id, title, tags, text }) => [
      id,
      { text: decoded(text), bytes: Buffer.byteLength(text ?? ''), title, tags },
    ]),
  )
}

/** Some of the posts whose entries were made in another way, or have been outdated by an edit. */
export async function findOutdated(reader: Reader, madeWith: string): Promise<Set<string>> {
  return new Set((await reader.all(OUTDATED, { madeWith })).map(({ id }) => id))
}
