import { SLOT_BITS, SLOT_END, slotOf } from '../../../storage/search/write.js'
import { LIMIT, sql, type Statement } from '../../../storage/sql.js'
import { ETC, HINT, type Clause } from '../../../text/search/marks.js'
import type { Match, SearchIndex } from './search-index.js'

const MATCHING = `s.post_search match :terms and s.rowid <= ${SLOT_END} and k.position = s.rowid`

/** Within a slot the order is arbitrary, so the page's last slot is taken whole, and sorted. */
const fromLastSlot = (matches: string): string =>
  `s.rowid >= coalesce((select s.rowid >> ${SLOT_BITS} << ${SLOT_BITS} from ${matches}
     order by s.rowid desc limit 1 offset :limit - 1), 0)`

const PUBLIC = `post_search s cross join post_search_keys k
  where ${MATCHING} and k.published and k.sort_at <= :now`
const SELECT = `select k.post_id as id, k.sort_at as at, k.size as length from ${PUBLIC}`
const looks = (long: boolean): Record<'byPosition' | 'byTime', Statement<object, Match>> => ({
  byPosition: sql(`${SELECT} order by s.rowid desc ${LIMIT}`, { long }),
  byTime: sql(
    `${SELECT} and ${fromLastSlot(PUBLIC)} order by k.sort_at desc, k.post_id desc ${LIMIT}`,
    { long },
  ),
})
const [SHORT, LONG] = [looks(false), looks(true)]

// A few rows more than are wanted nearly always end the last slot, which spares a second search.
const SPARE = 4

const quote = (term: string): string =>
  term.endsWith(ETC) ? `"${term.slice(0, -1)}"*` : `"${term}"`

const anyOf = (clause: Clause): string => `(${clause.map(quote).join(' OR ')})`

/** FTS5 looks a term up each time that it is named, so the one for every hint is named once. */
function allOf(clauses: Clause[]): string {
  const hints = clauses.filter((clause) => clause.length > 1 && clause.includes(HINT))
  const others = clauses.filter((clause) => !hints.includes(clause)).map(anyOf)
  const exact = hints.map((clause) => anyOf(clause.filter((term) => term !== HINT))).join(' AND ')
  return (hints.length > 0 ? [`(${exact} OR ${quote(HINT)})`, ...others] : others).join(' AND ')
}

function params(
  clauses: Clause[],
  until: number,
  without: Clause[] = [],
): { terms: string; slot: number } {
  const all = allOf(clauses)
  const terms = without.length > 0 ? `(${all}) NOT (${allOf(without)})` : all
  return { terms, slot: slotOf(until) }
}

export const fts5Index: SearchIndex = {
  hits(conditions, order) {
    const matches = `post_search s cross join post_search_keys k cross join posts p ${conditions}
      and ${MATCHING} and p.id = k.post_id`
    return `select p.id, p.sort_at from ${matches} and ${fromLastSlot(matches)} ${order} ${LIMIT}`
  },

  params,

  async newest(reader, { clauses, without, isLong }, now, limit) {
    const { byPosition, byTime } = isLong ? LONG : SHORT
    const { terms, slot } = params(clauses, now, without)
    const rows = await reader.all(byPosition, { terms, slot, now, limit: limit + SPARE })
    const [last, spare] = [rows[limit - 1], rows[limit + SPARE - 1]]
    if (last && spare && slotOf(last.at) === slotOf(spare.at)) {
      return reader.all(byTime, { terms, slot, now, limit })
    }
    return rows
      .sort((one, other) => other.at - one.at || (other.id > one.id ? 1 : -1))
      .slice(0, limit)
  },
}
