import { LIMIT, sql } from '../../../storage/sql.js'
import { ETC, type Clause } from '../../../text/search/marks.js'
import type { Match, SearchIndex } from './search-index.js'

const QUERY = ':whole::tsquery, :clauses::tsquery[], :until'

const NEWEST = sql<object, Match>(`select * from postern_newest(${QUERY}, :limit)`)

// A large post is several rows, and each clause may hold in another of them.
const IS_MATCH = `(select case when s.part = 0 then s.terms @@ :whole::tsquery else not exists (
    select 1 from unnest(:clauses::tsquery[]) as clause where not exists (
      select 1 from post_search where post_id = s.post_id and terms @@ clause offset 0)) end
  from post_search s where s.post_id = p.id and s.part <= 1)`

// In bytes of posts. To try an article takes as long as for the index to give a hundred matches, so
// on a small site few are worth it.
const MOST_TRIED = `(select greatest(200000, 20 * reltuples) from pg_class
  where oid = 'post_search'::regclass)`

const quote = (term: string): string =>
  term.endsWith(ETC) ? `'${term.slice(0, -1)}':*` : `'${term}'`

const anyOf = (clause: Clause): string => `(${clause.map(quote).join(' | ')})`

/** As the function `postern_looks` takes a query. */
export const lookOf = (clauses: Clause[]): string => clauses.map(anyOf).join(';')

function params(all: Clause[], until: number, without: Clause[] = []): object {
  const clauses = all.map(anyOf)
  const negated = without.length > 0 ? [`!(${without.map(anyOf).join(' & ')})`] : []
  const whole = [...clauses, ...negated].join(' & ')
  return { whole, clauses, until: Math.min(until, Number.MAX_SAFE_INTEGER) }
}

export const tsvectorIndex: SearchIndex = {
  // The inverted index gives all matches or none. So a few of the newest posts are tried first,
  // which is enough for a common word, and the index is left for words that have fewer matches. None
  // is tried where so few may be that nearly all would have to match.
  hits: (conditions, order) => `
    with newest as materialized (
      select p.id, p.sort_at from (
        select p.id, p.sort_at, sum(p.size) over (${order} rows unbounded preceding) as tried
        from posts p ${conditions} ${order} limit :limit + least(:limit * 5, 150)) p
      where p.tried <= ${MOST_TRIED}),
    recent as materialized (
      select p.id, p.sort_at from (select * from newest p ${order} offset 0) p
      where (select count(*) from newest) >= :limit + least(:limit, 150) and ${IS_MATCH}
      ${order} ${LIMIT})
    select * from recent where (select count(*) from recent) = :limit
    union all
    (select p.id, p.sort_at from postern_matches(${QUERY}, false, null) with ordinality m,
       lateral (select p.id, p.sort_at from posts p ${conditions} and p.id = m.id offset 0) p
     where (select count(*) from recent) < :limit order by m.ordinality ${LIMIT})`,

  params,

  newest: (reader, { clauses, without }, now, limit) =>
    reader.all(NEWEST, { ...params(clauses, now, without), limit }),
}
