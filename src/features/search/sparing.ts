import type { Clause } from '../../text/search/marks.js'
import type { Answer } from './foresight.js'
import type { Group } from './plan.js'
import { hasPrefix } from './prefixes.js'

/** So many matches are taken in the hope that they are all. */
const MOST_TAKEN = 10_000

export type Look = (clauses: Clause[], count: number) => Promise<Answer>

/** The second group and the last both ask the texts for a prefix. */
export const asksTwice = (groups: Group[]): boolean =>
  groups.filter(({ byTitle, clauses }) => !byTitle && clauses.some(hasPrefix)).length > 1

/**
 * For a prefix that is slow to read. Where both of its groups are likely to be needed for `enough`
 * matches, this answers the second from the last. No result depends on it.
 */
export async function sparePrefix(
  groups: Group[],
  enough: number,
  look: Look,
): Promise<Map<Clause[], Answer>> {
  const [, titled, whole, begun] = groups as [Group, Group, Group, Group]
  const answers = new Map<Clause[], Answer>()
  const others = titled.clauses.filter((clause) => !hasPrefix(clause))
  const wider = await look(others, enough)
  if (!wider.isAll) return answers
  if (wider.matches.length === 0) return answers.set(titled.clauses, wider)
  if (!(await look(whole.clauses, enough)).isAll) return answers
  const all = await look(begun.clauses, MOST_TAKEN)
  if (!all.isAll) return answers
  const ids = new Set(all.matches.map(({ id }) => id))
  const matches = wider.matches.filter(({ id }) => ids.has(id))
  return answers.set(titled.clauses, { matches, isAll: true })
}
