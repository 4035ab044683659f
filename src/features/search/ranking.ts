import type { Match } from '../posts/index.js'
import { Candidates, MOST_POOLED, type Pool } from './candidates.js'
import { fold } from './folded.js'
import type { Search } from './model.js'
import { PhraseCheck } from './phrases.js'
import { groupsOf, type Group } from './plan.js'
import { addProfiles } from './repository.js'
import { createScorer } from './score.js'

/** Gives a page of the matches, best first. Their order is the same whatever the page. */
export async function rank(search: Search, offset: number, limit: number): Promise<Match[]> {
  const wanted = offset + limit
  const { reader, query, finder, stemmer, profiles } = search
  const candidates = new Candidates(search)
  const phrases = query.phrases.length > 0 ? new PhraseCheck(search) : undefined
  const scoreOf = createScorer(query)
  const ranked: Match[] = []
  const isDone = (): boolean => ranked.length >= wanted || phrases?.isSpent === true
  const checkOf = (group: Group): PhraseCheck | undefined => (group.byTitle ? undefined : phrases)

  async function take(matches: Match[], group: Group, areScored = false): Promise<void> {
    const check = checkOf(group)
    if (check) {
      for (const { id } of matches) candidates.seen.add(id)
      ranked.push(...(await check.holding(matches, wanted - ranked.length, ranked)))
      return
    }
    for (const match of matches) {
      // A title's hints are all but exact, so only titles that were scored are read.
      const title = phrases && areScored && profiles.get(match.id)?.title
      const folded = title && fold(title)
      if (folded && !finder.phrases.every((isIn) => isIn(folded))) {
        candidates.hasPassedOver = true
        continue
      }
      ranked.push(match)
      candidates.seen.add(match.id)
    }
  }

  async function takeByScore(pools: Pool[]): Promise<void> {
    const ids = []
    for (const { matches } of pools) for (const { id } of matches) ids.push(id)
    await addProfiles(reader, ids, stemmer, profiles)
    for (const { group, matches } of pools) {
      const scored = []
      for (const match of matches) {
        const profile = profiles.get(match.id)
        if (profile) scored.push({ match, score: scoreOf(profile, match.length) })
      }
      scored.sort(
        (one, other) =>
          other.score - one.score ||
          other.match.at - one.match.at ||
          (other.match.id > one.match.id ? 1 : -1),
      )
      const inOrder = scored.map(({ match }) => match)
      await take(inOrder, group, true)
    }
  }

  /** The rest of a large group follows its pool, newest first. */
  async function takeRest({ group, matches }: Pool): Promise<void> {
    const count = checkOf(group)?.left.posts ?? wanted - ranked.length + matches.length
    const pooled = new Set(matches.map(({ id }) => id))
    const found = await candidates.newest(group.clauses, count, group.earlier)
    const rest = found.filter(({ id }) => !pooled.has(id))
    await take(rest, group)
  }

  /** How many `takeRest` will ask for, where it is all but sure to. */
  function likelyOf(group: Group): number {
    const check = checkOf(group)
    const isFar = wanted - ranked.length > MOST_POOLED
    if (check) return isFar || check.isMostlyInVain ? check.left.posts + MOST_POOLED : 0
    return isFar ? wanted - ranked.length + MOST_POOLED : 0
  }

  const groups = groupsOf(query)
  const last = groups.at(-1) as Group
  await candidates.survey(groups, wanted)
  await candidates.foresee(groups, wanted)
  // Pools that are sure to be taken whole wait, so that one read serves the scoring of all.
  const unscored: Pool[] = []
  for (const group of groups) {
    if (isDone() || (candidates.remaining?.length ?? Infinity) <= 1) break
    // The page lies beyond all the posts that may still be looked into.
    if (ranked.length + (checkOf(group)?.left.posts ?? Infinity) <= offset) return []
    const pool = await candidates.poolOf(group, likelyOf(group))
    unscored.push(pool)
    if (!phrases && !pool.isLarge && candidates.seen.size + pool.matches.length < wanted) {
      for (const { id } of pool.matches) candidates.seen.add(id)
      continue
    }
    await takeByScore(unscored.splice(0))
    if (pool.isLarge && !isDone()) await takeRest(pool)
  }
  await takeByScore(unscored)
  // One match that is left needs neither a group nor a score.
  if (!isDone()) await take(candidates.remaining ?? [], last)
  return ranked.slice(offset, wanted)
}
