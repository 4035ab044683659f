import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Clause } from '../../text/search/marks.js'
import { SEARCH_INDEXES, type Match } from '../posts/index.js'
import type { Search } from './model.js'
import type { Favoured, Group } from './plan.js'

/** So many of a group's newest posts are scored, and as many of each kind that it favours. */
export const SCORED = 40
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
  /** Every match, where they are known to be few. */
  #all: { clauses: Clause[]; matches: Match[] } | undefined

  constructor(search: Search) {
    this.#search = search
  }

  /** Those that meet all of `earlier` have been dealt with. */
  async newest(clauses: Clause[], count: number, earlier: Clause[] = []): Promise<Match[]> {
    const { reader, filters, now } = this.#search
    const { seen } = this
    // SQLite answers on this thread, so others get a turn between its answers.
    if (reader.dialect === 'sqlite') await nextTurn()
    const index = SEARCH_INDEXES[reader.dialect]
    const without = seen.size > FEW && !this.hasPassedOver ? earlier : []
    const terms = { clauses: [...clauses, ...filters], without }
    for (let spare = Math.min(seen.size, FEW); ; spare = seen.size) {
      const found = await index.newest(reader, terms, now, count + spare)
      const unseen = found.filter(({ id }) => !seen.has(id))
      const isEnough = unseen.length >= count || found.length < count + spare
      if (isEnough) return unseen.slice(0, count)
    }
  }

  /** Looks at the group that has every match. If they are few, most other looks can be spared. */
  async survey({ clauses }: Group): Promise<void> {
    const matches = await this.newest(clauses, SCORED + 1)
    if (matches.length <= SCORED) this.#all = { clauses, matches }
  }

  /** All that are left, if the survey found few. */
  get remaining(): Match[] | undefined {
    return this.#all?.matches.filter(({ id }) => !this.seen.has(id))
  }

  async poolOf(group: Group): Promise<Pool> {
    const { clauses, favoured, earlier } = group
    const known = clauses === this.#all?.clauses ? this.remaining : undefined
    const first = known ?? (await this.newest(clauses, SCORED + 1, earlier))
    if (first.length <= SCORED) return { group, matches: first, isLarge: false }

    const ask = async ({ clauses, above }: Favoured): Promise<Match[]> => {
      const found = await this.newest(clauses, SCORED, earlier)
      return above && found.length === SCORED ? found.concat(await ask(above)) : found
    }
    const found = []
    if (this.#search.reader.dialect === 'postgres')
      found.push(...(await Promise.all(favoured.map(ask))))
    else for (const each of favoured) found.push(await ask(each))
    const byId = new Map(first.concat(...found).map((match) => [match.id, match]))
    return { group, matches: [...byId.values()], isLarge: true }
  }
}
