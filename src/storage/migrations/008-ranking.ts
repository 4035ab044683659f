import type { Migration } from '../migrate.js'
import { onBothEngines } from './column-types.js'

const entryColumns = (table: string): ReturnType<typeof onBothEngines> =>
  onBothEngines(
    ({ id, time, flag, strict }) => `
    alter table ${table} add column sort_at ${time} not null default 0;
    alter table ${table} add column published ${flag} not null default false;
    alter table ${table} add column size integer not null default 0;
    alter table ${table} add column made_with text not null default '';
    create index postern_search_by_making on ${table} (made_with);

    -- What a reader sees of a post, for snippets and phrases, after all that it is ranked by.
    create table postern_search_texts (
      post_id ${id} not null primary key references posts on delete cascade,
      title text,
      tags text not null,
      counts text not null,
      text text not null
    ) ${strict};`,
  )

// However a post is changed, ranked search passes it over until its entry has been made again.
const READ = 'title, text, contents, format, tags, status, sort_at, user_id'
const of = (row: string): string => `(${READ.replace(/\w+/g, `${row}.$&`)})`
const EDITED = `after update of ${READ} on posts for each row`
const outdate = (table: string): string =>
  `update ${table} set published = false, made_with = '' where post_id = old.id;`

// The planner does not know that a tsvector must be fetched from afar to be tested, and would read
// them all. The settings leave it the inverted indexes alone, and `sign` keeps it off the primary key.
const MATCHES = `
  create function postern_matches(
    whole tsquery, clauses tsquery[], until bigint, only_published boolean, most integer)
  returns table (id uuid, at bigint, length integer) language plpgsql stable
  set search_path from current set enable_seqscan = off set enable_indexscan = off set jit = off
  set work_mem = '32MB' set plan_cache_mode = force_generic_plan
  as $$ begin return query
    select s.post_id, s.sort_at, s.size from post_search s
    where sign(s.part) = 0 and s.terms @@ whole
      and s.sort_at <= until and (s.published or not only_published)
    union all
    select s.post_id, s.sort_at, s.size from unnest(clauses) with ordinality as c (clause, number),
      lateral (select * from post_search where sign(part) = 1 and terms @@ c.clause offset 0) s
    where s.sort_at <= until and (s.published or not only_published)
    group by 1, 2, 3 having count(distinct c.number) = cardinality(clauses)
    order by 2 desc, 1 desc limit most;
  end $$;`

// Every search reads all of an index's pending list, so that is kept short.
const INVERTED_INDEXES = `
  create index postern_search_whole on post_search using gin (terms)
    with (gin_pending_list_limit = 512) where sign(part) = 0;
  create index postern_search_parts on post_search using gin (terms)
    with (gin_pending_list_limit = 512) where sign(part) = 1;`

// It leaves the index empty, for a later migration to fill.
export const ranking: Migration = {
  sqlite: `
    drop trigger post_search_forget;
    delete from post_search_keys;
    insert into post_search (post_search) values ('delete-all');
    -- A commit of many posts is one segment, a leaf is one page, and the service does the merging.
    insert into post_search (post_search, rank) values
      ('hashsize', 16000000), ('pgsz', 1980), ('automerge', 0), ('usermerge', 8), ('deletemerge', 20);
    create trigger post_search_forget after delete on post_search_keys begin
      delete from post_search where rowid = old.position;
    end;
    ${entryColumns('post_search_keys').sqlite}
    create trigger postern_searched_edited ${EDITED} when ${of('old')} is not ${of('new')}
      begin ${outdate('post_search_keys')} end;`,

  postgres: `
    truncate post_search;
    drop index post_search_whole, post_search_parts;
    -- Terms hardly shrink, and a sample of them for the planner takes long and is never used.
    alter table post_search alter terms set storage external, alter terms set statistics 0;
    ${entryColumns('post_search').postgres}
    alter table postern_search_texts alter text set storage external;
    create function postern_outdate_entry() returns trigger language plpgsql
      set search_path from current as $$ begin ${outdate('post_search')} return null; end $$;
    create trigger postern_searched_edited ${EDITED}
      when (${of('old')} is distinct from ${of('new')}) execute function postern_outdate_entry();
    ${MATCHES}
    ${INVERTED_INDEXES}`,
}
