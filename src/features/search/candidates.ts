import { setImmediate as nextTurn } from 'node:timers/promises'
import { inTurn } from '../../base/turns.js'
import type { Clause } from '../../text/search/marks.js'
import { SEARCH_INDEXES, type Match } from '../posts/index.js'
import { foresee, type Answer } from './foresight.js'
import type { Search } from './model.js'
import { isNarrow, type Favoured, type Group } from './plan.js'
import { hasPrefix, isWide } from './prefixes.js'
import { asksTwice, sparePrefix, type Look } from './sparing.js'

/** So many of a group's newest posts are scored, and as many of each kind that it favours. */
const SCORED = 40
/** The newest, and three kinds. */
export const MOST_POOLED = 4 * SCORED + 1
/** So many matches that have been dealt with are sooner passed over than ruled out by their terms. */
const FEW = 200

/** The posts of a group that are scored. */
export interface Pool {
  group: Group
  matches: Match[]
  /** The group may have others. */
  isLarge: boolean
}

/** Asks the index for the matches that have not been dealt with. */
export class Candidates {
  /** The ids of those that have. */
  readonly seen = new Set<string>()
  /** A title has been passed over as lacking a phrase, so a later group must still find its post. */
  hasPassedOver = false
  readonly #search: Search
  /** What is known without asking again. */
  readonly #answers = new Map<Clause[], Answer>()
  /** Every match, where they are known to be few. */
  #all: Match[] | undefined

  constructor(search: Search) {
    this.#search = search
  }

  /** Those that meet all of `earlier` have been dealt with. */
  async newest(clauses: Clause[], count: number, earlier: Clause[] = []): Promise<Match[]> {
    const { reader, filters, now, spell } = this.#search
    const { seen } = this
    const known = this.#answers.get(clauses)
    const left = this.#unseen(known?.matches ?? [])
    if (known?.isAll || left.length >= count) return left.slice(0, count)

    const index = SEARCH_INDEXES[reader.dialect]
    const without = seen.size > FEW && !this.hasPassedOver ? earlier : []
    const terms = { clauses: [...clauses, ...filters], without, isLong: false }
    if (spell) {
      await nextTurn()
      terms.clauses = await spell(terms.clauses)
      terms.without = await spell(without)
      terms.isLong = [...terms.clauses, ...terms.without].some(isWide)
    }
    for (let spare = Math.min(seen.size, FEW); ; spare = seen.size) {
      // SQLite answers on this thread, so others get a turn between many answers.
      const found = await inTurn(() => index.newest(reader, terms, now, count + spare))
      const unseen = this.#unseen(found)
      const isEnough = unseen.length >= count || found.length < count + spare
      if (!isEnough) continue
      this.#answers.set(clauses, { matches: found, isAll: found.length < count + spare })
      return unseen.slice(0, count)
    }
  }

  /** Looks at the group that has every match. If they are few, most other looks can be spared. */
  async survey(groups: Group[], wanted: number): Promise<void> {
    const { query, spell } = this.#search
    const { clauses } = groups.at(-1) as Group
    if (spell && asksTwice(groups) && (await spell(clauses)).some(hasPrefix)) {
      this.#learn(await sparePrefix(groups, Math.max(wanted, SCORED + 1), this.#look))
      if (!this.#answers.has(clauses)) return
    }
    if (!isNarrow(query)) return
    const { matches, isAll } = await this.#look(clauses, SCORED + 1)
    if (isAll) this.#all = matches
  }

  /** Takes the looks that `wanted` matches are likely to need at once, where that is quicker. */
  async foresee(groups: Group[], wanted: number): Promise<void> {
    const enough = Math.min(wanted, (this.#all?.length ?? Infinity) - 1)
    if (this.#search.reader.dialect !== 'postgres' || enough <= 0) return
    const open = groups.filter(({ clauses }) => !this.#answers.get(clauses)?.isAll)
    this.#learn(await foresee(this.#search, open, { scored: SCORED, enough }))
  }

  /** All that are left, if the survey found few. */
  get remaining(): Match[] | undefined {
    return this.#all && this.#unseen(this.#all)
  }

  /** `likely` is how many of the group will be asked for in the end, which one look may serve too. */
  async poolOf(group: Group, likely: number): Promise<Pool> {
    const { clauses, favoured, earlier } = group
    const newest = await this.newest(clauses, Math.max(likely, SCORED + 1), earlier)
    const first = newest.slice(0, SCORED + 1)
    if (first.length <= SCORED) return { group, matches: first, isLarge: false }

    const ask = async ({ clauses, above }: Favoured): Promise<Match[]> => {
      const found = await this.newest(clauses, SCORED, earlier)
      return above && found.length === SCORED ? found.concat(await ask(above)) : found
    }
    const found = []
    for (const each of favoured) found.push(await ask(each))
    const byId = new Map(first.concat(...found).map((match) => [match.id, match]))
    return { group, matches: [...byId.values()], isLarge: true }
  }

  readonly #look: Look = async (clauses, count) => {
    const matches = await this.newest(clauses, count)
    return { matches, isAll: matches.length < count }
  }

  #learn(answers: Map<Clause[], Answer>): void {
    for (const [clauses, answer] of answers) this.#answers.set(clauses, answer)
  }

  #unseen(matches: Match[]): Match[] {
    return matches.filter(({ id }) => !this.seen.has(id))
  }
}
