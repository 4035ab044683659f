import type { CoreMigration } from '../migrate.js'
import { indexAll } from '../search/filling.js'
import { PERIODS } from './013-periods.js'
import { onBothEngines } from './column-types.js'

// SQLite reaches a column by reading all before it, so what is asked for most comes first.
const TEXTS = onBothEngines(
  ({ id, strict }) => `
    drop table postern_search_texts;
    create table postern_search_texts (
      post_id ${id} not null primary key references posts on delete cascade,
      title text,
      outline text not null,
      counts text not null,
      heading_sketch text,
      sketch text,
      text text not null
    ) ${strict};`,
)

// Each round looks at six times as many posts as the one before, and the last at all the rest. That
// comes at once if a round's matches promise few in all, as to find where a round ends takes longer.
const NEWEST = `
  create or replace function postern_newest(whole tsquery, clauses tsquery[], until bigint, most integer)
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
      exit when given * total / taken < 2000;
      taken := 6 * taken;
    end loop;
    return query select * from postern_matches(whole, clauses, until, true, most);
  end $$;`

const giving = (matches: string): string => `for id, at, length in ${matches}
        loop
          is_new := id <> all(seen);
          if is_new then seen := seen || id; end if;
          most := most - 1;
          return next;
        end loop;`

// Answers in one round trip what a search is about to ask. A query is its clauses between semicolons.
// Each group is looked at until one is large or there are enough, and a large one's favoured queries
// too. A row without an id says that a query has no further match. A small site whose posts are each
// one row needs little of `postern_newest`, and is asked directly.
const LOOKS = `
  create function postern_looks(
    queries text[], favoured boolean[], until bigint, scored integer, enough integer)
  returns table (look integer, id uuid, at bigint, length integer, is_new boolean)
  language plpgsql stable set search_path from current
  set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $$
  declare
    is_small boolean := (select reltuples <= 7500 from pg_class where oid = 'post_search'::regclass)
      and not exists (select from post_search where part = 1);
    seen uuid[] := '{}';
    earlier integer := 0;
    whole tsquery; most integer;
  begin
    for n in 1 .. cardinality(queries) loop
      if favoured[n] then
        continue when cardinality(seen) - earlier <= scored;
      else
        exit when cardinality(seen) - earlier > scored or cardinality(seen) >= enough;
        earlier := cardinality(seen);
      end if;
      look := n;
      whole := replace(queries[n], ';', '&');
      most := earlier + scored + (not favoured[n])::integer;
      if is_small then
        ${giving(`select s.post_id, s.sort_at, s.size from post_search s
          where sign(s.part) = 0 and s.terms @@ whole and s.sort_at <= until and s.published
          order by 2 desc, 1 desc limit most`)}
      else
        ${giving(`select * from
          postern_newest(whole, string_to_array(queries[n], ';')::tsquery[], until, most)`)}
      end if;
      id := null;
      if most > 0 then return next; end if;
    end loop;
  end $$;`

// They are built far faster from the finished table than a row at a time.
export const INVERTED_INDEXES = `
  create index postern_search_whole on post_search
    using gin (terms, (${PERIODS}))
    with (gin_pending_list_limit = 512) where sign(part) = 0;
  create index postern_search_parts on post_search using gin (terms)
    with (gin_pending_list_limit = 512) where sign(part) = 1;`

export const sketches: CoreMigration = {
  sqlite: `
    drop trigger post_search_forget;
    delete from post_search_keys;
    insert into post_search (post_search) values ('delete-all');
    create trigger post_search_forget after delete on post_search_keys begin
      delete from post_search where rowid = old.position;
    end;
    create virtual table postern_search_terms using fts5vocab(post_search, instance);
    ${TEXTS.sqlite}`,

  postgres: `
    truncate post_search;
    drop index postern_search_whole, postern_search_parts;
    ${TEXTS.postgres}
    -- Only the text of an ordinary article is kept apart from its row, and nothing is compressed.
    alter table postern_search_texts set (toast_tuple_target = 4080),
      alter outline set storage main, alter counts set storage main,
      alter sketch set storage external, alter text set storage external;
    create index postern_search_large on post_search (post_id) where part = 1;
    ${NEWEST}
    ${LOOKS}`,

  async convert(tx, progress) {
    await indexAll(tx, progress)
    await tx.script({ sqlite: '', postgres: INVERTED_INDEXES })
  },
}
