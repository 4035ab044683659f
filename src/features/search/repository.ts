import type { Reader } from '../../storage/database.js'
import { ENTRIES } from '../../storage/search/write.js'
import { byDialect, sql, type Statement } from '../../storage/sql.js'
import { countsOf } from '../../text/search/body.js'
import { lexiconOf } from '../../text/search/lexicon.js'
import { writeOutline } from '../../text/search/outline.js'

/** What a post is ranked by. */
export interface Profile {
  id: string
  title: string | null
  outline: string
  /** Of the words that it repeats. */
  counts: string
}

const PROFILES = sql<{ ids: string[] }, Profile>(
  'select post_id as id, title, outline, counts from postern_search_texts where post_id in :ids',
)
const NOTES = sql<
  { ids: string[] },
  { id: string; title: string | null; tags: string; text: string | null }
>('select id, title, tags, text from posts where id in :ids')

const likely = (ids: string, find: string): string =>
  `select value as id from ${ids} where (select ${find}(sketch, :sketch) = 0
     and ${find}(heading_sketch, :sketch) = 0 from postern_search_texts where post_id = value) is not true`
const LIKELY = sql<{ ids: string; sketch: string }, { id: string }>({
  sqlite: likely('json_each(:ids)', 'instr'),
  postgres: likely('(select value::uuid from json_array_elements_text(:ids)) ids', 'strpos'),
})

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

/** Reads the profiles that `profiles` lacks into it. A short note has none stored. */
export async function addProfiles(
  reader: Reader,
  ids: string[],
  stemmer: string,
  profiles: Map<string, Profile>,
): Promise<void> {
  async function missing<Row>(statement: Statement<{ ids: string[] }, Row>): Promise<Row[]> {
    const lacking = ids.filter((id) => !profiles.has(id))
    return lacking.length === 0 ? [] : reader.all(statement, { ids: lacking })
  }
  for (const profile of await missing(PROFILES)) profiles.set(profile.id, profile)
  for (const { id, title, tags, text } of await missing(NOTES)) {
    const lexicon = lexiconOf(stemmer)
    const outline = writeOutline({ title, tags: JSON.parse(tags) as string[] }, lexicon)
    profiles.set(id, { id, title, outline, counts: countsOf(text ?? '', lexicon) })
  }
}

/** The posts without those whose sketches show that they lack a phrase. */
export async function findLikely(
  reader: Reader,
  ids: string[],
  sketch: string,
): Promise<Set<string>> {
  const rows = await reader.all(LIKELY, { ids: JSON.stringify(ids), sketch })
  return new Set(rows.map(({ id }) => id))
}

/** Some of the posts whose entries were made in another way, or have been outdated by an edit. */
export async function findOutdated(reader: Reader, madeWith: string): Promise<Set<string>> {
  return new Set((await reader.all(OUTDATED, { madeWith })).map(({ id }) => id))
}
