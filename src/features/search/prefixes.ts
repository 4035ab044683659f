import type { Reader } from '../../storage/database.js'
import { levelsOf, readStructure } from '../../storage/search/structure.js'
import { sql } from '../../storage/sql.js'
import { ETC, TITLE, type Clause } from '../../text/search/marks.js'

// FTS5 reads every entry under a prefix, however few matches are wanted, but no more of a term's
// than it needs. On a large site that is most of a search's time, so the terms are named instead.

/** Up to so many posts, a prefix is sooner read than spelt out. */
const SMALL_SITE = 7500
/** Each term is a look into every part of the index. */
const MOST_TERMS = 500
/** A clause of up to so many terms holds up nobody. */
const FEW_TERMS = 32

const firstFrom = (start: string): string =>
  `(select term from postern_search_terms where term >= ${start} limit 1)`
const BEGINS_SO = 'substr(begun.term, 1, length(:start)) = :start'
const TERMS = sql<{ start: string }, { term: string }>(
  `with recursive begun (term) as (
     select ${firstFrom(':start')} union all
     select ${firstFrom('begun.term || char(1)')} from begun where ${BEGINS_SO}
     limit ${MOST_TERMS + 1})
   select term from begun where ${BEGINS_SO}`,
)

const isPrefix = (term: string): boolean => term.endsWith(ETC)
export const hasPrefix = (clause: Clause): boolean => clause.some(isPrefix)

/** Whether a look with this clause may take long on a large site. */
export const isWide = (clause: Clause): boolean => hasPrefix(clause) || clause.length > FEW_TERMS

/** Gives clauses that match the same posts, with the terms of a prefix in its place unless they are too many. */
export type Speller = (clauses: Clause[]) => Promise<Clause[]>

/** For one search. Gives nothing where prefixes are quick as they are. */
export async function createSpeller(reader: Reader): Promise<Speller | undefined> {
  const structure = reader.dialect === 'sqlite' ? await readStructure(reader) : undefined
  const levels = structure ? levelsOf(structure) : []
  if (levels.reduce((sum, { entries }) => sum + entries, 0) <= SMALL_SITE) return undefined

  async function termsOf(prefix: string): Promise<string[]> {
    const start = prefix.slice(0, -ETC.length)
    const rows = await reader.all(TERMS, { start })
    if (rows.length > MOST_TERMS) return [prefix]
    return rows.length === 0 ? [start] : rows.map(({ term }) => term)
  }

  const spelt = new Map<string, string[]>()
  return async (clauses) => {
    for (const term of clauses.flat()) {
      // Nearly every whole title is a term of its own.
      if (!isPrefix(term) || term.startsWith(TITLE) || spelt.has(term)) continue
      spelt.set(term, await termsOf(term))
    }
    return clauses.map((clause) => clause.flatMap((term) => spelt.get(term) ?? term))
  }
}
