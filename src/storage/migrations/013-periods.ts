import type { Migration } from '../migrate.js'

// PostgreSQL's inverted index gives all of a word's posts or none, which on a large site is too many
// for a search that wants the newest. So it also lists the two periods that each post is in, one of
// about a day and one of about a month, and is asked first for the periods of the newest posts.
export const PERIODS = 'array[sort_at >> 26, -1 - (sort_at >> 31)]'

// As `postern_matches`, whose settings it has for the same reasons.
const MATCHES_WITHIN = `
  create function postern_matches_within(
    whole tsquery, clauses tsquery[], periods bigint[], since bigint, until bigint, most integer)
  returns table (id uuid, at bigint, length integer) language plpgsql stable
  set search_path from current set enable_seqscan = off set enable_indexscan = off set jit = off
  set work_mem = '32MB' set plan_cache_mode = force_generic_plan
  as $$ begin return query
    select s.post_id, s.sort_at, s.size from post_search s
    where sign(s.part) = 0 and s.terms @@ whole and ${PERIODS} && periods
      and s.sort_at between since and until and s.published
    union all
    select s.post_id, s.sort_at, s.size from unnest(clauses) with ordinality as c (clause, number),
      lateral (select * from post_search where sign(part) = 1 and terms @@ c.clause offset 0) s
    where s.sort_at between since and until and s.published
    group by 1, 2, 3 having count(distinct c.number) = cardinality(clauses)
    order by 2 desc, 1 desc limit most;
  end $$;`

// Each round looks at six times as many posts as the one before, and the last at all the rest.
const NEWEST = `
  create function postern_newest(whole tsquery, clauses tsquery[], until bigint, most integer)
  returns table (id uuid, at bigint, length integer) language plpgsql stable
  set search_path from current as $$
  declare
    total real := (select reltuples from pg_class where oid = 'post_search'::regclass);
    taken integer := greatest(2500, 3 * most);
    since bigint; latest bigint; periods bigint[]; given integer;
  begin
    while 3 * taken < total loop
      select min(sort_at), max(sort_at) into since, latest from (
        select sort_at from posts where status = 'published' and sort_at <= until
        order by sort_at desc limit taken) newest;
      exit when since is null or (latest >> 31) - (since >> 31) > 64;
      periods := case when (latest >> 26) - (since >> 26) <= 32
        then array(select generate_series(since >> 26, latest >> 26))
        else array(select -1 - generate_series(since >> 31, latest >> 31)) end;
      return query select * from postern_matches_within(whole, clauses, periods, since, until, most);
      get diagnostics given = row_count;
      most := most - given;
      if most = 0 then return; end if;
      until := since - 1;
      taken := 6 * taken;
    end loop;
    return query select * from postern_matches(whole, clauses, until, true, most);
  end $$;`

export const periods: Migration = {
  sqlite: '',
  postgres: `
    drop index postern_search_whole;
    create index postern_search_whole on post_search using gin (terms, (${PERIODS}))
      with (gin_pending_list_limit = 512) where sign(part) = 0;
    ${MATCHES_WITHIN}
    ${NEWEST}`,
}
