import { sql, type Statement } from '../../storage/sql.js'
import type { Clause } from '../../text/search/marks.js'
import { lookOf, type Match } from '../posts/index.js'
import type { Search } from './model.js'
import type { Group } from './plan.js'
import type { Profile } from './repository.js'
import { countsSought } from './score.js'

/** The newest matches of a query. */
export interface Answer {
  matches: Match[]
  isAll: boolean
}

interface Row extends Omit<Match, 'id'>, Pick<Profile, 'title' | 'counts'> {
  look: number
  id: string | null
  /** With the rest of the profile, if the post has one and is new. */
  outline: string | null
}

/** With more, it is quicker to send a post's counts whole. */
const MOST_PICKED = 8

const entryAt = (start: string): string =>
  `${start} || nullif(split_part(split_part(counts, ${start}, 2), ' ', 1), '')`

/** By how many entries of the counts they pick. These are most of a profile, and few are read. */
const LOOKS = Array.from({ length: MOST_PICKED + 1 }, (_, picked) => {
  const entries = Array.from({ length: picked }, (_, at) => entryAt(`(:starts::text[])[${at + 1}]`))
  return sql<object, Row>(
    `select l.look, l.id, l.at, l.length, t.title, t.outline, t.counts
     from postern_looks(:queries, :favoured, :now, :scored, :enough) with ordinality l
       left join lateral (
         select title, outline, ${picked > 0 ? `concat(${entries.join()})` : 'counts'} as counts
         from postern_search_texts where l.is_new and post_id = l.id offset 0) t on true
     order by l.ordinality`,
  )
})

/**
 * On PostgreSQL a round trip costs more than most looks at the index. So the first looks that a
 * search would take are taken in one, with the profiles of what they find. No result depends on it.
 */
export async function foresee(
  { reader, query, filters, now, profiles }: Search,
  groups: Group[],
  { scored, enough }: { scored: number; enough: number },
): Promise<Map<Clause[], Answer>> {
  const looks = groups.flatMap(({ clauses, favoured }) => [
    { clauses, isFavoured: false },
    ...favoured.map(({ clauses }) => ({ clauses, isFavoured: true })),
  ])
  const queries = looks.map(({ clauses }) => lookOf([...clauses, ...filters]))
  const favoured = looks.map(({ isFavoured }) => isFavoured)
  const starts = countsSought(query)
  const statement = (LOOKS[starts.length] ?? LOOKS[0]) as Statement<object, Row>
  const rows = await reader.all(statement, { queries, favoured, starts, now, scored, enough })

  const answers = new Map<Clause[], Answer>()
  for (const { look, id, at, length, title, outline, counts } of rows) {
    const clauses = looks[look - 1]?.clauses ?? []
    let answer = answers.get(clauses)
    if (answer === undefined) answers.set(clauses, (answer = { matches: [], isAll: false }))
    if (id === null) answer.isAll = true
    else answer.matches.push({ id, at, length })
    if (id !== null && outline !== null) profiles.set(id, { id, title, outline, counts })
  }
  return answers
}
