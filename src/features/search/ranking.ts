import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Reader } from '../../storage/database.js'
import type { Clause } from '../../text/search/marks.js'
import { SEARCH_INDEXES, type Match } from '../posts/index.js'
import type { Finder } from './finder.js'
import { fold, type Folded } from './folded.js'
import { groupsOf, type Favoured, type Group } from './plan.js'
import type { Query } from './query.js'
import { findProfiles, findTexts, type Profile } from './repository.js'
import { scoreOf } from './score.js'
import { batchesOf } from './texts.js'

export interface Search {
  reader: Reader
  query: Query
  finder: Finder
  filters: Clause[]
  now: number
  stemmer: string
  /** The texts of matches that have been read, by their ids, so that snippets need not again. */
  read: Map<string, Folded>
}

/** So many of a group's newest posts are scored, and as many of each kind that it favours. */
const SCORED = 40
/** So many matches that have been dealt with are sooner passed over than ruled out by their terms. */
const FEW = 200

/** How much one search reads to make sure of phrases: in posts, and in bytes. */
const MOST_READ = { posts: 1000, bytes: 2_000_000 }

/** Such a query mostly has no matches but a title, which one look tells in place of three. */
const isNarrow = ({ words }: Query): boolean =>
  words.length > 2 && words.some(({ text }) => text.length > 4)

/** Gives the first `wanted` matches, best first. A longer list begins with every shorter one. */
export async function rank(search: Search, wanted: number): Promise<Match[]> {
  const { reader, query, finder, filters, now, stemmer } = search
  const ranked: Match[] = []
  const seen = new Set<string>()
  const left = { ...MOST_READ }
  const hasPhrases = query.phrases.length > 0
  const isSpent = (): boolean => left.posts <= 0 || left.bytes <= 0

  /** The newest matches that have not been dealt with. Those that have `earlier` all have been. */
  async function newest(clauses: Clause[], count: number, earlier: Clause = []): Promise<Match[]> {
    // SQLite answers on this thread, so others get a turn between its answers.
    if (reader.dialect === 'sqlite') await nextTurn()
    const index = SEARCH_INDEXES[reader.dialect]
    const terms = { clauses: [...clauses, ...filters], without: seen.size > FEW ? earlier : [] }
    for (let spare = Math.min(seen.size, FEW); ; spare = seen.size) {
      const found = await index.newest(reader, terms, now, count + spare)
      const unseen = found.filter(({ id }) => !seen.has(id))
      const isEnough = unseen.length >= count || found.length < count + spare
      if (isEnough) return unseen.slice(0, count)
    }
  }

  /** Takes those that hold the phrases, in order, for as long as more are wanted. */
  async function takeHolding(matches: Match[]): Promise<void> {
    for (const batch of batchesOf(matches)) {
      if (ranked.length >= wanted || isSpent()) return
      await nextTurn()
      const ids = batch.map(({ id }) => id)
      const texts = await findTexts(reader, ids, now)
      for (const match of batch) {
        seen.add(match.id)
        left.posts--
        const found = texts.get(match.id)
        if (found === undefined) continue
        left.bytes -= found.bytes
        const text = fold(found.text)
        const headings = [found.title ?? '', ...(JSON.parse(found.tags) as string[])]
        if (finder.hasPhrases([text, ...headings.map(fold)])) {
          ranked.push(match)
          search.read.set(match.id, text)
        }
      }
    }
  }

  async function take(matches: Match[], group: Group, known?: Map<string, Profile>): Promise<void> {
    if (hasPhrases && !group.byTitle) return takeHolding(matches)
    for (const match of matches) {
      // A title's hints are all but exact, so only titles that are at hand are read.
      const title = hasPhrases ? known?.get(match.id)?.title : undefined
      if (title && !finder.hasPhrases([fold(title)])) continue
      ranked.push(match)
      seen.add(match.id)
    }
  }

  async function rankGroup(group: Group): Promise<void> {
    const first = await newest(group.clauses, SCORED + 1, group.earlier)
    const isLarge = first.length > SCORED
    const pool = new Map(first.map((match) => [match.id, match]))
    async function favour({ clauses, above }: Favoured): Promise<void> {
      const found = await newest(clauses, SCORED, group.earlier)
      for (const match of found) pool.set(match.id, match)
      if (above && found.length === SCORED) await favour(above)
    }
    if (isLarge) for (const favoured of group.favoured) await favour(favoured)

    const profiles = await findProfiles(reader, [...pool.keys()])
    const scored = [...pool.values()].flatMap((match) => {
      const profile = profiles.get(match.id)
      if (profile === undefined) return []
      const scored = group.notByTitle ? { ...profile, title: null } : profile
      return { match, score: scoreOf(query, scored, match.length, stemmer) }
    })
    scored.sort(
      (one, other) =>
        other.score - one.score ||
        other.match.at - one.match.at ||
        (other.match.id > one.match.id ? 1 : -1),
    )
    await take(
      scored.map(({ match }) => match),
      group,
      profiles,
    )
    if (!isLarge || ranked.length >= wanted || isSpent()) return

    const count = hasPhrases && !group.byTitle ? left.posts : wanted - ranked.length + pool.size
    await take(
      (await newest(group.clauses, count, group.earlier)).filter(({ id }) => !pool.has(id)),
      group,
    )
  }

  const groups = groupsOf(query)
  for (const [index, group] of groups.entries()) {
    if (ranked.length >= wanted || isSpent()) break
    const mayEnd = index === 1 && isNarrow(query)
    if (mayEnd && (await newest(groups.at(-1)?.clauses ?? [], 1)).length === 0) break
    await rankGroup(group)
  }
  return ranked.slice(0, wanted)
}
