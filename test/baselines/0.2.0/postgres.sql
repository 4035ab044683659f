select pg_advisory_xact_lock(31647739056321134); create table if not exists postern_migrations (
  scope text primary key,
  version integer not null);

create table users (
    id uuid not null primary key,
    name text not null,
    name_key text collate "C" not null unique,
    password_hash text,
    created_at bigint not null,
    updated_at bigint not null
  ) ;
  create index users_by_time on users (created_at, id);

  create table posts (
    id uuid not null primary key,
    kind text not null,
    user_id uuid references users on delete cascade,
    status text not null,
    published_at bigint,
    -- The time that lists are ordered by.
    sort_at bigint not null,
    created_at bigint not null,
    updated_at bigint not null,
    format text not null,
    slug text collate "C",
    -- The bytes of the columns below, which come last so that SQLite can skip them.
    size integer not null,
    tags text not null,
    title text,
    text text,
    contents text,
    check (kind = 'note' and text is not null and user_id is not null
      or kind = 'article' and title is not null and contents is not null and slug is not null),
    check (status = 'draft' or status = 'published' and published_at is not null)
  ) ;
  create unique index posts_by_slug on posts (slug) where slug is not null;
  create index posts_by_time on posts (status, sort_at, id);
  create index posts_by_user on posts (user_id, status, sort_at, id);
  create index posts_by_kind on posts (kind, status, sort_at, id);

  -- Repeats the post's status and time, so that a tag's page is one run of an index.
  create table post_tags (
    post_id uuid not null references posts on delete cascade,
    name_key text collate "C" not null,
    name text collate "C" not null,
    status text not null,
    sort_at bigint not null,
    primary key (post_id, name_key)
  ) ;
  create index post_tags_by_name on post_tags (name_key, status, sort_at, post_id, name);

  create table comments (
    id uuid not null primary key,
    post_id uuid not null references posts on delete cascade,
    parent_id uuid references comments on delete set null,
    user_id uuid references users on delete cascade,
    status text not null check (status = 'approved' or status = 'pending'),
    created_at bigint not null,
    updated_at bigint not null,
    author_name text,
    text text not null
  ) ;
  create index comments_by_post on comments (post_id, created_at, id, status);
  create index comments_by_time on comments (created_at, id);
  create index comments_by_status on comments (status, created_at, id);
  create index comments_by_parent on comments (parent_id) where parent_id is not null;
  create index comments_by_user on comments (user_id) where user_id is not null;

create table post_search (
      post_id uuid not null references posts on delete cascade,
      part integer not null,
      terms tsvector not null,
      primary key (post_id, part)
    );
    create index post_search_whole on post_search using gin (terms) where part = 0;
    create index post_search_parts on post_search using gin (terms) where part > 0;

create table facts (
    name text collate "C" not null primary key,
    value text not null
  ) ;

  create table sessions (
    token_hash text collate "C" not null primary key,
    user_id uuid not null references users on delete cascade,
    created_at bigint not null,
    expires_at bigint not null
  ) ;
  create index sessions_by_user on sessions (user_id);
  create index sessions_by_expiry on sessions (expires_at);

  create table failed_sign_ins (
    subject text collate "C" not null,
    expires_at bigint not null
  ) ;
  create index failed_sign_ins_by_subject on failed_sign_ins (subject, expires_at);
  create index failed_sign_ins_by_expiry on failed_sign_ins (expires_at);

  -- A record refers to the object that it made, and so is deleted with it.
  create table retry_records (
    key text collate "C" not null primary key,
    fingerprint text not null,
    expires_at bigint not null,
    user_id uuid references users on delete cascade,
    post_id uuid references posts on delete cascade,
    comment_id uuid references comments on delete cascade,
    result text not null
  ) ;
  create index retry_records_by_expiry on retry_records (expires_at);
  create index retry_records_by_user on retry_records (user_id) where user_id is not null;
  create index retry_records_by_post on retry_records (post_id) where post_id is not null;
  create index retry_records_by_comment on retry_records (comment_id) where comment_id is not null;

-- What has been imported. A row outlives its record, so that no import brings that back.
  create table imported (
    key text collate "C" not null primary key,
    -- Null for a record of Postern's own export, which keeps its id.
    record_id uuid
  ) ;

create table postern_changes (
      id bigint generated always as identity,
      xid xid8 not null default pg_current_xact_id(),
      at bigint not null,
      resource text not null,
      action text not null,
      object_id uuid,
      post_id uuid,
      public_before bigint,
      public_after bigint,
      moved integer not null,
      placed boolean not null default false,
      primary key (xid, id)
    );
    create index postern_changes_unplaced on postern_changes (id) where not placed;
    
  -- What has been deleted here, so that no import brings it back.
  create table postern_deleted (
    key text collate "C" not null primary key
  ) ;

  insert into postern_deleted (key)
  select key from imported where record_id is null and (key like 'users/%' or key like 'posts/%'
    or key like 'comments/%')
  except select 'users/' || id from users
  except select 'posts/' || id from posts
  except select 'comments/' || id from comments;

  -- Deletions that take more than one transaction, until their last.
  create table postern_removals (
    resource text not null,
    object_id uuid not null,
    by_user_id uuid,
    primary key (resource, object_id)
  ) ;

alter table users add column bio text;
alter table users add column avatar_url text;
alter table users add column website text;
alter table users add column meta text not null default '{}';
alter table posts add column standalone boolean not null default false;
alter table posts add column comments_open boolean not null default true;
alter table posts add column cover text;
alter table posts add column meta text not null default '{}';

create index postern_pages on posts (id) where standalone = true;
  create index postern_pages_by_time on posts (status, sort_at, id) where standalone = true;

  -- What readers get of a post. The long columns come last, so that SQLite can skip them.
  create table postern_renditions (
    post_id uuid not null primary key references posts on delete cascade,
    made_with text not null,
    made_from text not null,
    reading_minutes integer not null,
    excerpt text not null,
    toc text not null,
    summary_html text,
    html text not null
  ) ;

  -- The key is a former slug or, with a leading slash, a whole former path.
  create table postern_redirects (
    key text collate "C" not null primary key,
    post_id uuid not null references posts on delete cascade,
    standalone boolean not null,
    published_at bigint not null
  ) ;
  create index postern_redirects_by_post on postern_redirects (post_id);
    create function postern_forget_rendition() returns trigger
      language plpgsql set search_path from current as $$ begin delete from postern_renditions where post_id = old.id; return null; end $$;
    create trigger postern_source_edited after update of text, contents, format on posts for each row
      when ((old.text, old.contents, old.format) is distinct from (new.text, new.contents, new.format))
      execute function postern_forget_rendition();

truncate post_search;
    drop index post_search_whole, post_search_parts;
    -- Terms hardly shrink, and a sample of them for the planner takes long and is never used.
    alter table post_search alter terms set storage external, alter terms set statistics 0;
    
    alter table post_search add column sort_at bigint not null default 0;
    alter table post_search add column published boolean not null default false;
    alter table post_search add column size integer not null default 0;
    alter table post_search add column made_with text not null default '';
    create index postern_search_by_making on post_search (made_with);

    -- What a reader sees of a post, for snippets and phrases, after all that it is ranked by.
    create table postern_search_texts (
      post_id uuid not null primary key references posts on delete cascade,
      title text,
      tags text not null,
      counts text not null,
      text text not null
    ) ;
    alter table postern_search_texts alter text set storage external;
    create function postern_outdate_entry() returns trigger language plpgsql
      set search_path from current as $$ begin update post_search set published = false, made_with = '' where post_id = old.id; return null; end $$;
    create trigger postern_searched_edited after update of title, text, contents, format, tags, status, sort_at, user_id on posts for each row
      when ((old.title, old.text, old.contents, old.format, old.tags, old.status, old.sort_at, old.user_id) is distinct from (new.title, new.text, new.contents, new.format, new.tags, new.status, new.sort_at, new.user_id)) execute function postern_outdate_entry();
    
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
  end $$;
    
  create index postern_search_whole on post_search using gin (terms)
    with (gin_pending_list_limit = 512) where sign(part) = 0;
  create index postern_search_parts on post_search using gin (terms)
    with (gin_pending_list_limit = 512) where sign(part) = 1;

alter table users add column role text not null default 'author';

-- Who is given the posts of a user who is being deleted.
  alter table postern_removals add column heir_id uuid;

  create table postern_tokens (
    id uuid not null primary key,
    user_id uuid not null references users on delete cascade,
    token_hash text collate "C" not null unique,
    name text not null,
    scope text not null,
    expires_at bigint,
    created_at bigint not null,
    updated_at bigint not null
  ) ;
  create index postern_tokens_by_user on postern_tokens (user_id, created_at, id);
  create index postern_tokens_by_time on postern_tokens (created_at, id);
  create index postern_tokens_by_expiry on postern_tokens (expires_at) where expires_at is not null;

  create table postern_password_links (
    token_hash text collate "C" not null primary key,
    user_id uuid not null references users on delete cascade,
    expires_at bigint not null
  ) ;
  create index postern_password_links_by_user on postern_password_links (user_id);
  create index postern_password_links_by_expiry on postern_password_links (expires_at);

  create table postern_previews (
    token_hash text collate "C" not null primary key,
    post_id uuid not null references posts on delete cascade,
    expires_at bigint not null
  ) ;
  create index postern_previews_by_post on postern_previews (post_id, expires_at);
  create index postern_previews_by_expiry on postern_previews (expires_at);

  -- No foreign key to posts, as revisions stay while their post is in the trash.
  create table postern_revisions (
    id uuid not null primary key,
    post_id uuid not null,
    user_id uuid references users on delete set null,
    created_at bigint not null,
    replaced_by uuid references users on delete set null,
    replaced_at bigint not null,
    size integer not null,
    format text not null,
    title text,
    tags text not null,
    cover text,
    meta text not null,
    text text,
    contents text
  ) ;
  create index postern_revisions_by_post on postern_revisions (post_id, created_at, id);
  create index postern_revisions_by_user on postern_revisions (user_id) where user_id is not null;
  create index postern_revisions_by_replacer on postern_revisions (replaced_by)
    where replaced_by is not null;

  -- A row is 'kept', or else stands for work that is done in slices: 'restoring' or 'purging'.
  create table postern_trash (
    id uuid not null primary key,
    state text not null,
    user_id uuid references users on delete set null,
    deleted_by uuid references users on delete set null,
    deleted_at bigint not null,
    size integer not null,
    -- As JSON: the post's former addresses, and the post without its author.
    redirects text not null,
    post text not null
  ) ;
  create index postern_trash_by_time on postern_trash (state, deleted_at, id);
  create index postern_trash_by_user on postern_trash (user_id, deleted_at, id)
    where user_id is not null;
  create index postern_trash_by_deleter on postern_trash (deleted_by) where deleted_by is not null;

  -- Comments are deleted before their post, so they come here before it does.
  create table postern_trashed_comments (
    id uuid not null primary key,
    post_id uuid not null,
    parent_id uuid,
    user_id uuid references users on delete cascade,
    status text not null,
    created_at bigint not null,
    updated_at bigint not null,
    author_name text,
    text text not null
  ) ;
  create index postern_trashed_comments_by_post on postern_trashed_comments (post_id, created_at, id);
  create index postern_trashed_comments_by_user on postern_trashed_comments (user_id)
    where user_id is not null;

-- The log in its final order. Each view counts from 1 without a gap, which would be a trace.
  create table postern_history (
    view text collate "C" not null,
    position bigint not null,
    at bigint not null,
    resource text not null,
    action text not null,
    object_id uuid not null,
    post_id uuid,
    primary key (view, position)
  ) ;

  -- The posts that the public view has not, or no longer, told of; and when each falls due.
  create table postern_hidden (
    post_id uuid not null primary key,
    due_at bigint
  ) ;
  create index postern_hidden_by_time on postern_hidden (due_at, post_id) where due_at is not null;

  -- One row. The epoch tells this database's cursors from another's.
  create table postern_history_state (
    epoch text not null primary key,
    last_entry bigint not null default 0,
    last_all bigint not null default 0,
    last_public bigint not null default 0,
    spreading text
  ) ;

  create table postern_webhooks (
    id uuid not null primary key,
    url text not null,
    view text not null,
    resources text,
    quiet_seconds integer not null,
    active boolean not null,
    disabled_reason text,
    secret text not null,
    created_at bigint not null,
    updated_at bigint not null,
    -- How far its deliveries are.
    position bigint,
    pending text,
    failures integer not null default 0,
    failing_since bigint,
    next_at bigint not null default 0,
    holder text,
    held_until bigint not null default 0,
    turn bigint not null default 0
  ) ;

  create table postern_deliveries (
    id uuid not null primary key,
    webhook_id uuid not null references postern_webhooks on delete cascade,
    message_id text not null,
    count bigint not null,
    status integer,
    error text,
    duration_ms integer not null,
    created_at bigint not null
  ) ;
  create index postern_deliveries_by_hook on postern_deliveries (webhook_id, created_at, id);
  insert into postern_history_state (epoch) values (left(md5(random()::text), 8));
  insert into postern_hidden select id, null from posts where status = 'draft';
  insert into postern_hidden select id, sort_at from posts
    where status = 'published' and sort_at > (extract(epoch from now()) * 1000)::bigint;

create table postern_media (
    id uuid not null primary key,
    key text collate "C" not null unique,
    user_id uuid references users on delete set null,
    name text not null,
    media_type text not null,
    size bigint not null,
    width integer,
    height integer,
    alt text,
    scalable boolean not null,
    stranded boolean not null,
    created_at bigint not null,
    updated_at bigint not null
  ) ;
  create index postern_media_by_time on postern_media (created_at, id);
  create index postern_media_by_user on postern_media (user_id, created_at, id, size);
  create index postern_media_stranded on postern_media (id) where stranded;

  -- The bytes of a file, or of a smaller copy of it. Those that belong to no file, because they are
  -- still being written or their file is deleted, have a time from which they may be cleared away.
  create table postern_blobs (
    id uuid not null primary key,
    store text not null,
    type text not null,
    size bigint not null,
    media_id uuid references postern_media,
    variant text,
    expires_at bigint,
    unique (media_id, variant)
  ) ;
  create index postern_blobs_by_expiry on postern_blobs (expires_at) where expires_at is not null;

  create table postern_chunks (
    blob_id uuid not null references postern_blobs on delete cascade,
    number integer not null,
    bytes bytea not null,
    primary key (blob_id, number)
  ) ;

  -- Each row names one holder. No foreign key to the file, which an import may bring later.
  create table postern_media_uses (
    key text collate "C" not null,
    post_id uuid references posts on delete cascade,
    revision_id uuid references postern_revisions on delete cascade,
    trash_id uuid references postern_trash on delete cascade,
    user_id uuid references users on delete cascade
  ) ;
  create index postern_media_uses_by_key on postern_media_uses (key);
  create index postern_media_uses_by_post_id on postern_media_uses (post_id)
      where post_id is not null;
create index postern_media_uses_by_revision_id on postern_media_uses (revision_id)
      where revision_id is not null;
create index postern_media_uses_by_trash_id on postern_media_uses (trash_id)
      where trash_id is not null;
create index postern_media_uses_by_user_id on postern_media_uses (user_id)
      where user_id is not null;
    alter table postern_chunks alter column bytes set storage external;

drop index postern_search_whole;
    create index postern_search_whole on post_search using gin (terms, (array[sort_at >> 26, -1 - (sort_at >> 31)]))
      with (gin_pending_list_limit = 512) where sign(part) = 0;
    
  create function postern_matches_within(
    whole tsquery, clauses tsquery[], periods bigint[], since bigint, until bigint, most integer)
  returns table (id uuid, at bigint, length integer) language plpgsql stable
  set search_path from current set enable_seqscan = off set enable_indexscan = off set jit = off
  set work_mem = '32MB' set plan_cache_mode = force_generic_plan
  as $$ begin return query
    select s.post_id, s.sort_at, s.size from post_search s
    where sign(s.part) = 0 and s.terms @@ whole and array[sort_at >> 26, -1 - (sort_at >> 31)] && periods
      and s.sort_at between since and until and s.published
    union all
    select s.post_id, s.sort_at, s.size from unnest(clauses) with ordinality as c (clause, number),
      lateral (select * from post_search where sign(part) = 1 and terms @@ c.clause offset 0) s
    where s.sort_at between since and until and s.published
    group by 1, 2, 3 having count(distinct c.number) = cardinality(clauses)
    order by 2 desc, 1 desc limit most;
  end $$;
    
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
  end $$;

truncate post_search;
    drop index postern_search_whole, postern_search_parts;
    
    drop table postern_search_texts;
    create table postern_search_texts (
      post_id uuid not null primary key references posts on delete cascade,
      title text,
      outline text not null,
      counts text not null,
      heading_sketch text,
      sketch text,
      text text not null
    ) ;
    -- Only the text of an ordinary article is kept apart from its row, and nothing is compressed.
    alter table postern_search_texts set (toast_tuple_target = 4080),
      alter outline set storage main, alter counts set storage main,
      alter sketch set storage external, alter text set storage external;
    create index postern_search_large on post_search (post_id) where part = 1;
    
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
  end $$;
    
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
        for id, at, length in select s.post_id, s.sort_at, s.size from post_search s
          where sign(s.part) = 0 and s.terms @@ whole and s.sort_at <= until and s.published
          order by 2 desc, 1 desc limit most
        loop
          is_new := id <> all(seen);
          if is_new then seen := seen || id; end if;
          most := most - 1;
          return next;
        end loop;
      else
        for id, at, length in select * from
          postern_newest(whole, string_to_array(queries[n], ';')::tsquery[], until, most)
        loop
          is_new := id <> all(seen);
          if is_new then seen := seen || id; end if;
          most := most - 1;
          return next;
        end loop;
      end if;
      id := null;
      if most > 0 then return next; end if;
    end loop;
  end $$;

create index postern_search_whole on post_search
    using gin (terms, (array[sort_at >> 26, -1 - (sort_at >> 31)]))
    with (gin_pending_list_limit = 512) where sign(part) = 0;
  create index postern_search_parts on post_search using gin (terms)
    with (gin_pending_list_limit = 512) where sign(part) = 1;

create table employees (
      id uuid not null primary key,
      name text not null,
      email text not null,
      email_key text collate "C" not null unique,
      home_latitude double precision not null,
      home_longitude double precision not null,
      work_latitude double precision not null,
      work_longitude double precision not null,
      -- From home to work. It is kept so that either engine can add up a summary.
      kilometres double precision not null,
      default_commute_type integer not null
    ) ;

    create table commutes (
      id uuid not null primary key,
      employee_id uuid not null references employees on delete cascade,
      mode_of_transport integer not null,
      date text not null,
      day text collate "C" not null,
      instant text collate "C" not null
    ) ;
    create index commutes_by_employee on commutes (employee_id, id);
    create index commutes_by_day on commutes (day);
    create index commutes_by_instant on commutes (instant);

create table postern_departures (
      employee_id uuid not null primary key references employees on delete cascade
    ) ;

create table ninjas (
      clan text collate "C" not null,
      key text collate "C" not null,
      name text not null,
      level integer not null,
      primary key (clan, key)
    ) ;

delete from postern_migrations;
insert into postern_migrations overriding system value select * from unnest(array[
  '(core,14)',
  '(commutes,2)',
  '(ninjas,1)'
]::postern_migrations[]);

delete from users;
insert into users overriding system value select * from unnest(array[
  '(01a2cb0b-018a-7000-850b-84e0d2477e6e,Zoë,zoë,"$scrypt$ln=15,r=8,p=3$jUOGAxuVkMH4tNvjN2Pz/g$/EzrnBPWJZr7ijanAqexFWiybjUhNJbdh78CzBPVJ7o",1769851800132,1769851800132,,,,{},author)',
  '(01a2cb0b-02d0-7000-8e5a-5e5c407fbf9b,読者,読者,,1769851800138,1769851800138,,,,{},author)',
  '(01a2cb0b-08ca-7000-afe4-6a792524e3c0,"A commenter","a commenter",,1769851800175,1769851800175,,,,{},commenter)',
  '(01a2cb0b-0751-7000-8f3b-231a7be8f6e9,"An editor","an editor","$scrypt$ln=15,r=8,p=3$olbgWLkoBQn6aR/8wE210Q$pKQy9H5ouie03j/fk2BxLq45TKrq0cKVD5V/g6/8hZo",1769851800169,1769851800183,Edits.,/media/751t7juo9h4oovptosetoq552/Harbour-1.jpg,https://blog.example/,"{""desk"":2}",editor)'
]::users[]);

delete from posts;
insert into posts overriding system value select * from unnest(array[
  '(01a2cb0b-02ed-7000-a6a7-95010a78da2b,article,,published,1769851800142,1769851800142,1769851800142,1769851800142,html,cafe-in-東京-0a81ca,40,[],"Café in 東京",,"<p>The site’s own</p>",f,t,,{})',
  '(01a2cb0b-02f3-7000-a140-d8da6adb465a,article,,published,-14182939999,-14182939999,1769851800143,1769851800143,markdown,old,29,"[""travel""]","Article 17",,"Some words.",f,t,,{})',
  '(01a2cb0b-02f9-7000-a135-541cb5a57b41,article,01a2cb0b-018a-7000-850b-84e0d2477e6e,draft,,1769851800146,1769851800146,1769851800146,markdown,a-secret-draft,33,"[""hidden""]","A secret draft",,"Some words.",f,t,,{})',
  '(01a2cb0b-02fe-7000-b232-2ddd9067dea3,article,01a2cb0b-018a-7000-850b-84e0d2477e6e,published,32472144000000,32472144000000,1769851800149,1769851800149,markdown,to-come,20,[],"To come",,"Some words.",f,t,,{})',
  '(01a2cb0b-030c-7000-8d3f-416d38404069,note,01a2cb0b-02d0-7000-8e5a-5e5c407fbf9b,published,1769851800150,1769851800150,1769851800150,1769851800150,markdown,,9,[],,"A note.",,f,t,,{})',
  E'(01a2cb0b-02e2-7000-80f3-acfac2099e4f,article,01a2cb0b-018a-7000-850b-84e0d2477e6e,published,1769851800141,1769851800141,1769851800141,1769851800156,markdown,cafe-in-東京,120,"[""Travel"",""café"",""a,b""]","Café in 東京","An <edited> & ""new"" one.","# Heading

Don''t send an e-mail \\\\ from 我住在東京都 🎉
",f,t,,{})',
  '(01a2cb0b-034f-7000-8026-2ebdd896fadf,article,,published,1769851800168,1769851800168,1769851800168,1769851800168,markdown,once,16,[],Once,,"Only once.",f,t,,{})',
  '(01a2cb0b-0913-7000-a1ae-86f04ad413e4,article,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,published,1769851800186,1769851800186,1769851800186,1769851800192,markdown,about,162,[],"About us",,"## Who

We write about galleries.[^1]

![A photo](/media/751t7juo9h4oovptosetoq552/Harbour-1.jpg)

[^1]: Mostly.",t,f,"{""url"":""/media/751t7juo9h4oovptosetoq552/Harbour-1.jpg"",""alt"":""A photo"",""caption"":""At dawn""}","{""rating"":4,""nested"":{""words"":[""ö"",null]}}")',
  '(01a2cb0b-099b-7000-b113-d7e65e4693ab,article,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,draft,,1769851800222,1769851800222,1769851800222,markdown,unfinished,12,[],Unfinished,,"",f,t,,{})'
]::posts[]);

delete from post_tags;
insert into post_tags overriding system value select * from unnest(array[
  '(01a2cb0b-02f3-7000-a140-d8da6adb465a,travel,travel,published,-14182939999)',
  '(01a2cb0b-02f9-7000-a135-541cb5a57b41,hidden,hidden,draft,1769851800146)',
  '(01a2cb0b-02e2-7000-80f3-acfac2099e4f,travel,Travel,published,1769851800141)',
  '(01a2cb0b-02e2-7000-80f3-acfac2099e4f,cafecafé,café,published,1769851800141)',
  '(01a2cb0b-02e2-7000-80f3-acfac2099e4f,"a,b","a,b",published,1769851800141)'
]::post_tags[]);

delete from comments;
insert into comments overriding system value select * from unnest(array[
  '(01a2cb0b-0339-7000-a4fe-74abafc3b278,01a2cb0b-02e2-7000-80f3-acfac2099e4f,,01a2cb0b-02d0-7000-8e5a-5e5c407fbf9b,approved,1769851800159,1769851800159,,"A *question*?")',
  '(01a2cb0b-0344-7000-b288-92f578f05259,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-0339-7000-a4fe-74abafc3b278,01a2cb0b-018a-7000-850b-84e0d2477e6e,approved,1769851800163,1769851800163,,"A comment.")',
  '(01a2cb0b-034a-7000-9f16-4475c956ecf1,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-0344-7000-b288-92f578f05259,,pending,1769851800166,1769851800166,"A guest","A comment.")'
]::comments[]);

delete from post_search;
insert into post_search overriding system value select * from unnest(array[
  '(01a2cb0b-02ed-7000-a6a7-95010a78da2b,0,"''cafe'' ''in'' ''own'' ''s'' ''site'' ''site＇s'' ''the'' ''§§565cecd7e8f5c606'' ''Âc'' ''Âca'' ''Âcaf'' ''Âi'' ''Âo'' ''Âow'' ''Âs'' ''Âsi'' ''Âsit'' ''Ât'' ''Âth'' ''Ãcafe'' ''Ãin'' ''ÃÂc'' ''ÃÂi'' ''ÃÆeesl'' ''Ã京'' ''Ã東'' ''Ã東京'' ''Åcafein東京Å'' ''ÅÂc'' ''Æ131'' ''Æ1nq'' ''Æmh'' ''Æs'' ''京'' ''東'' ''東京'' ''＇''",1769851800142,t,14,5.5.english)',
  '(01a2cb0b-02f3-7000-a140-d8da6adb465a,0,"''17'' ''article'' ''articlÁ'' ''some'' ''travelÁ'' ''words'' ''wordÁ'' ''§§565cecd7e8f5c606'' ''§§d88d99eddba761ad'' ''Â1'' ''Âa'' ''Âar'' ''Âart'' ''Âs'' ''Âso'' ''Âsom'' ''Ât'' ''Âtr'' ''Âtra'' ''Âw'' ''Âwo'' ''Âwor'' ''Ã17'' ''Ãarticl'' ''Ãarticle'' ''ÃÂ1'' ''ÃÂa'' ''ÃÆv6a9'' ''Ätravel'' ''Åarticle17Å'' ''ÅÂa'' ''Æ1u'' ''Æmh'' ''．''",-14182939999,t,11,5.5.english)',
  '(01a2cb0b-02f9-7000-a135-541cb5a57b41,0,"''a'' ''draft'' ''hiddenÁ'' ''secret'' ''some'' ''words'' ''wordÁ'' ''§§0e7766b460fd2a39'' ''§§565cecd7e8f5c606'' ''§§7b5bb8d33073cd0d'' ''§§d3d5d0c27e54d12e'' ''Âd'' ''Âdr'' ''Âdra'' ''Âh'' ''Âhi'' ''Âhid'' ''Âs'' ''Âse'' ''Âsec'' ''Âso'' ''Âsom'' ''Âw'' ''Âwo'' ''Âwor'' ''Ãa'' ''Ãdraft'' ''Ãsecret'' ''ÃÂa'' ''ÃÂd'' ''ÃÂs'' ''ÃÆll9be'' ''ÃÆntrdk'' ''Ähidden'' ''ÅasecretdraftÅ'' ''ÅÂa'' ''Æ1ba'' ''Æ1fr'' ''Æmh'' ''．''",1769851800146,f,11,5.5.english)',
  '(01a2cb0b-02fe-7000-b232-2ddd9067dea3,0,"''come'' ''some'' ''to'' ''words'' ''wordÁ'' ''§§565cecd7e8f5c606'' ''§§d3d5d0c27e54d12e'' ''Âc'' ''Âco'' ''Âcom'' ''Âs'' ''Âso'' ''Âsom'' ''Ât'' ''Âw'' ''Âwo'' ''Âwor'' ''Ãcome'' ''Ãto'' ''ÃÂc'' ''ÃÂt'' ''ÃÆrnmkf'' ''ÅtocomeÅ'' ''ÅÂt'' ''Æ1nf'' ''Æmh'' ''．''",32472144000000,t,11,5.5.english)',
  '(01a2cb0b-030c-7000-8d3f-416d38404069,0,"''a'' ''note'' ''§§ba9b27d40ce17856'' ''Ân'' ''Âno'' ''Ânot'' ''Æ78'' ''．''",1769851800150,t,7,5.5.english)',
  '(01a2cb0b-02e2-7000-80f3-acfac2099e4f,0,"''an'' ''aÁ'' ''a，bÁ'' ''bÁ'' ''cafe'' ''cafeÁ'' ''don'' ''don＇t'' ''e'' ''edited'' ''editÁ'' ''e－mail'' ''from'' ''heading'' ''headÁ'' ''in'' ''mail'' ''new'' ''one'' ''send'' ''t'' ''travelÁ'' ''§§1e9f650cea485e30'' ''§§565cecd7e8f5c606'' ''§§a67a6a4f97b40c06'' ''§§d3d5d0c27e54d12e'' ''§§d88d99eddba761ad'' ''À＃'' ''Âa'' ''Âc'' ''Âca'' ''Âcaf'' ''Âd'' ''Âdo'' ''Âe'' ''Âed'' ''Âedi'' ''Âf'' ''Âfr'' ''Âfro'' ''Âh'' ''Âhe'' ''Âhea'' ''Âi'' ''Âm'' ''Âma'' ''Âmai'' ''Ân'' ''Âne'' ''Âo'' ''Âon'' ''Âs'' ''Âse'' ''Âsen'' ''Ât'' ''Âtr'' ''Âtra'' ''Ãcafe'' ''Ãin'' ''ÃÂc'' ''ÃÂi'' ''ÃÆeesl'' ''Ã京'' ''Ã東'' ''Ã東京'' ''Äa'' ''Äa，b'' ''Äb'' ''Äcafe'' ''Ätravel'' ''Ä，'' ''Åcafein東京Å'' ''ÅÂc'' ''Æ1am'' ''Æ1c4'' ''Æ1ds'' ''Æ1e5'' ''Æ1ph'' ''Æ1q8'' ''Æ1qf'' ''Æ6n'' ''Æ73'' ''Æ9ed8v'' ''Æ9otd8'' ''Æb2'' ''Æp8'' ''Æs'' ''Æsi'' ''Ævjt8g'' ''Ævl867'' ''京'' ''京都'' ''住'' ''住在'' ''在'' ''在東'' ''我'' ''我住'' ''東'' ''東京'' ''都'' ''＂'' ''＆'' ''＇'' ''，Á'' ''－'' ''．'' ''＜'' ''＞'' ''＼'' ''🎉''",1769851800141,t,70,5.5.english)',
  '(01a2cb0b-034f-7000-8026-2ebdd896fadf,0,"''once'' ''oncÁ'' ''onliÁ'' ''only'' ''§§565cecd7e8f5c606'' ''Âo'' ''Âon'' ''Âonc'' ''Âonl'' ''Ãonc'' ''Ãonce'' ''ÃÂo'' ''ÅonceÅ'' ''ÅÂo'' ''Æ1f4'' ''．''",1769851800168,t,10,5.5.english)',
  '(01a2cb0b-0913-7000-a1ae-86f04ad413e4,0,"''about'' ''galleries'' ''galleriÁ'' ''mostly'' ''mostÁ'' ''us'' ''we'' ''who'' ''write'' ''§§565cecd7e8f5c606'' ''§§99e772daef4b10de'' ''À1'' ''À1．jpg'' ''À751t7juo9h4oovptosetoq552'' ''À751t7juo9h4oovptosetoq552／harbour'' ''Àa'' ''Àharbour'' ''Àharbour－1'' ''Àjpg'' ''Àmedia'' ''Àmedia／751t7juo9h4oovptosetoq552'' ''Àphoto'' ''À！'' ''À＃'' ''À（'' ''À）'' ''À－'' ''À／'' ''À：'' ''À［'' ''À］'' ''À＾'' ''Âa'' ''Âab'' ''Âabo'' ''Âg'' ''Âga'' ''Âgal'' ''Âm'' ''Âmo'' ''Âmos'' ''Âu'' ''Âw'' ''Âwh'' ''Âwr'' ''Âwri'' ''Ãabout'' ''Ãus'' ''ÃÂa'' ''ÃÂu'' ''ÃÆj77l'' ''ÅaboutusÅ'' ''ÅÂa'' ''Æ16'' ''Æ18d'' ''Æ1ja'' ''Æ3m'' ''Æjv'' ''Æov'' ''．''",1769851800186,t,37,5.5.english)',
  '(01a2cb0b-099b-7000-b113-d7e65e4693ab,0,"''unfinished'' ''unfinishÁ'' ''§§0e7766b460fd2a39'' ''§§565cecd7e8f5c606'' ''§§99e772daef4b10de'' ''Âu'' ''Âun'' ''Âunf'' ''Ãunfinish'' ''Ãunfinished'' ''ÃÂu'' ''ÅunfinishedÅ'' ''ÅÂu''",1769851800222,f,0,5.5.english)'
]::post_search[]);

delete from facts;
insert into facts overriding system value select * from unnest(array[
  '(served_with_token,true)',
  '(local_rendered_with,5.c2PKvXUy)',
  '(local_feed_time,1769851800207)'
]::facts[]);

delete from sessions;
insert into sessions overriding system value select * from unnest(array[
  '(17746e7ab3f9f7a7ebfe40a9ad32880f611266978e425c037e12ead57866540e,01a2cb0b-018a-7000-850b-84e0d2477e6e,1769851800136,1772443800136)',
  '(0182dac46d13108e5d46268be84bfcbb776730e86d9300e2c255736255738ec0,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,1769851800173,1772443800173)'
]::sessions[]);

delete from retry_records;
insert into retry_records overriding system value select * from unnest(array[
  '(303da1e1caedbfe036eb1f7f3225a344acc69ce80fe5b280c1576de6cd989944,342e54442886b90f1a77cba6ee424c60bd6fe927b43092b1e3457406f82d6047,1769938200168,,01a2cb0b-034f-7000-8026-2ebdd896fadf,,"{""id"":""01a2cb0b-034f-7000-8026-2ebdd896fadf"",""kind"":""article"",""format"":""markdown"",""status"":""published"",""createdAt"":1769851800168,""updatedAt"":1769851800168,""userId"":null,""title"":""Once"",""text"":null,""contents"":""Only once."",""slug"":""once"",""tags"":[],""publishedAt"":1769851800168,""standalone"":false,""cover"":null,""commentsOpen"":true,""meta"":{}}")'
]::retry_records[]);

delete from postern_changes;
insert into postern_changes overriding system value select * from unnest(array[
  '(1,726,1798702825519,none,updated,,,,,0,t)',
  '(3,728,1798702826182,none,updated,,,,,0,t)',
  '(17,745,1798702827714,none,updated,,,,,0,t)',
  '(19,747,1798702827756,none,updated,,,,,0,t)',
  '(20,748,1798702827759,none,updated,,,,,0,t)',
  '(31,757,1798702827880,none,updated,,,,,0,t)',
  '(2,727,1769851800132,user,created,01a2cb0b-018a-7000-850b-84e0d2477e6e,,,,0,t)',
  '(4,729,1769851800138,user,created,01a2cb0b-02d0-7000-8e5a-5e5c407fbf9b,,,,0,t)',
  '(5,730,1769851800141,post,created,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-02e2-7000-80f3-acfac2099e4f,,1769851800141,1,t)',
  '(6,731,1769851800142,post,created,01a2cb0b-02ed-7000-a6a7-95010a78da2b,01a2cb0b-02ed-7000-a6a7-95010a78da2b,,1769851800142,1,t)',
  '(7,732,1769851800143,post,created,01a2cb0b-02f3-7000-a140-d8da6adb465a,01a2cb0b-02f3-7000-a140-d8da6adb465a,,-14182939999,1,t)',
  '(8,733,1769851800146,post,created,01a2cb0b-02f9-7000-a135-541cb5a57b41,01a2cb0b-02f9-7000-a135-541cb5a57b41,,,0,t)',
  '(9,734,1769851800149,post,created,01a2cb0b-02fe-7000-b232-2ddd9067dea3,01a2cb0b-02fe-7000-b232-2ddd9067dea3,,32472144000000,1,t)',
  '(10,735,1769851800150,post,created,01a2cb0b-030c-7000-8d3f-416d38404069,01a2cb0b-030c-7000-8d3f-416d38404069,,1769851800150,1,t)',
  '(11,736,1769851800156,post,updated,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-02e2-7000-80f3-acfac2099e4f,1769851800141,1769851800141,0,t)',
  '(12,737,1769851800159,comment,created,01a2cb0b-0339-7000-a4fe-74abafc3b278,01a2cb0b-02e2-7000-80f3-acfac2099e4f,,0,0,t)',
  '(13,738,1769851800163,comment,created,01a2cb0b-0344-7000-b288-92f578f05259,01a2cb0b-02e2-7000-80f3-acfac2099e4f,,0,0,t)',
  '(14,739,1769851800166,comment,created,01a2cb0b-034a-7000-9f16-4475c956ecf1,01a2cb0b-02e2-7000-80f3-acfac2099e4f,,,0,t)',
  '(15,740,1769851800168,post,created,01a2cb0b-034f-7000-8026-2ebdd896fadf,01a2cb0b-034f-7000-8026-2ebdd896fadf,,1769851800168,1,t)',
  '(16,744,1769851800169,user,created,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,,,,0,t)',
  '(18,746,1769851800175,user,created,01a2cb0b-08ca-7000-afe4-6a792524e3c0,,,,0,t)',
  '(21,749,1769851800180,media,created,01a2cb0b-08f0-7000-9dcb-1f610aeb6a6c,,,,0,t)',
  '(22,750,1769851800183,user,updated,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,,,,0,t)',
  '(23,751,1769851800186,post,created,01a2cb0b-0913-7000-a1ae-86f04ad413e4,01a2cb0b-0913-7000-a1ae-86f04ad413e4,,1769851800186,1,t)',
  '(24,752,1769851800192,post,updated,01a2cb0b-0913-7000-a1ae-86f04ad413e4,01a2cb0b-0913-7000-a1ae-86f04ad413e4,1769851800186,1769851800186,0,t)',
  '(25,753,1769851800196,post,created,01a2cb0b-0938-7000-aca6-8da452159b98,01a2cb0b-0938-7000-aca6-8da452159b98,,1769851800196,1,t)',
  '(26,754,1769851800198,comment,created,01a2cb0b-0940-7000-b0e3-e2565118e636,01a2cb0b-0938-7000-aca6-8da452159b98,,0,0,t)',
  '(27,755,1769851800202,comment,created,01a2cb0b-0947-7000-abd0-346ede8e17e4,01a2cb0b-0938-7000-aca6-8da452159b98,,0,0,t)',
  '(28,756,1769851800207,comment,deleted,01a2cb0b-0947-7000-abd0-346ede8e17e4,01a2cb0b-0938-7000-aca6-8da452159b98,0,,0,t)',
  '(29,756,1769851800207,comment,deleted,01a2cb0b-0940-7000-b0e3-e2565118e636,01a2cb0b-0938-7000-aca6-8da452159b98,0,,0,t)',
  '(30,756,1769851800207,post,deleted,01a2cb0b-0938-7000-aca6-8da452159b98,01a2cb0b-0938-7000-aca6-8da452159b98,1769851800196,,1,t)',
  '(32,758,1798702827891,none,updated,,,,,0,t)',
  '(33,759,1798702827911,none,updated,,,,,0,t)',
  '(34,760,1798702827924,none,updated,,,,,0,t)',
  '(36,762,1798702827978,none,updated,,,,,0,t)',
  '(37,763,1798702828000,none,updated,,,,,0,t)',
  '(38,764,1798702828003,none,updated,,,,,0,t)',
  '(39,765,1798702828005,none,updated,,,,,0,t)',
  '(40,766,1798702828021,none,updated,,,,,0,t)',
  '(41,767,1798702828031,none,updated,,,,,0,t)',
  '(42,768,1798702828040,none,updated,,,,,0,t)',
  '(35,761,1769851800222,post,created,01a2cb0b-099b-7000-b113-d7e65e4693ab,01a2cb0b-099b-7000-b113-d7e65e4693ab,,,0,t)'
]::postern_changes[]);

delete from postern_deleted;
insert into postern_deleted overriding system value select * from unnest(array[
  '(comments/01a2cb0b-0947-7000-abd0-346ede8e17e4)',
  '(comments/01a2cb0b-0940-7000-b0e3-e2565118e636)',
  '(posts/01a2cb0b-0938-7000-aca6-8da452159b98)'
]::postern_deleted[]);

delete from postern_renditions;
insert into postern_renditions overriding system value select * from unnest(array[
  '(01a2cb0b-02ed-7000-a6a7-95010a78da2b,5.c2PKvXUy,YiQCBntnn5vTkc9mlTLp0b,1,"The site’s own",[],,"<p>The site’s own</p>")',
  '(01a2cb0b-02f3-7000-a140-d8da6adb465a,5.c2PKvXUy,Zc0KPNqttd9qwaa6TFdxYh,1,"Some words.",[],,"<p>Some words.</p>
")',
  '(01a2cb0b-02f9-7000-a135-541cb5a57b41,5.c2PKvXUy,Zc0KPNqttd9qwaa6TFdxYh,1,"Some words.",[],,"<p>Some words.</p>
")',
  '(01a2cb0b-02fe-7000-b232-2ddd9067dea3,5.c2PKvXUy,Zc0KPNqttd9qwaa6TFdxYh,1,"Some words.",[],,"<p>Some words.</p>
")',
  E'(01a2cb0b-02e2-7000-80f3-acfac2099e4f,5.c2PKvXUy,iiBqAc2yAYflGcJFEimL28,1,"An <edited> & ""new"" one.","[{""level"":1,""id"":""user-content-heading"",""text"":""Heading""}]","<p>An &lt;edited&gt; &amp; ""new"" one.</p>
","<h1 id=""user-content-heading"">Heading</h1>
<p>Don''t send an e-mail \\\\ from 我住在東京都 🎉</p>
")',
  '(01a2cb0b-034f-7000-8026-2ebdd896fadf,5.c2PKvXUy,C8RaA6sZ7O07SBTaH5wdcU,1,"Only once.",[],,"<p>Only once.</p>
")',
  '(01a2cb0b-0913-7000-a1ae-86f04ad413e4,5.c2PKvXUy,2ycUYd1eRA9H1tExnB2WQT,1,"Who — We write about galleries.","[{""level"":2,""id"":""user-content-who"",""text"":""Who""}]",,"<h2 id=""user-content-who"">Who</h2>
<p>We write about galleries.<sup class=""footnote-ref""><a href=""#user-content-fn1"" id=""user-content-fnref1"">[1]</a></sup></p>
<p><img src=""/media/751t7juo9h4oovptosetoq552/Harbour-1.jpg"" alt=""A photo"" /></p>
<hr class=""footnotes-sep"" />
<section class=""footnotes"">
<ol class=""footnotes-list"">
<li class=""footnote-item"" id=""user-content-fn1""><p>Mostly. <a href=""#user-content-fnref1"" class=""footnote-backref"">↩︎</a></p>
</li>
</ol>
</section>
")',
  '(01a2cb0b-099b-7000-b113-d7e65e4693ab,5.c2PKvXUy,fIcrXGf-EwfwIMBT_3JlAj,1,"",[],,"")'
]::postern_renditions[]);

delete from postern_redirects;
insert into postern_redirects overriding system value select * from unnest(array[
  '(about-us,01a2cb0b-0913-7000-a1ae-86f04ad413e4,t,1769851800186)'
]::postern_redirects[]);

delete from postern_tokens;
insert into postern_tokens overriding system value select * from unnest(array[
  '(01a2cb0b-09c9-7000-93b5-a326e5824a75,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,8ef75f86bdfa1c1d016eba0782b642d28f834301d9b9af1f91dc7067f4f439de,read,read,,1769851800228,1769851800228)'
]::postern_tokens[]);

delete from postern_password_links;
insert into postern_password_links overriding system value select * from unnest(array[
  '(8ad8a97344b1deb8587b58edb7e36c13f6bc6c84825eac9ac91a37c5736b13ab,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,1770111000237)'
]::postern_password_links[]);

delete from postern_previews;
insert into postern_previews overriding system value select * from unnest(array[
  '(00fae2d73cef42721bd5e003125832e76376544eb0d9b15bccdcaace05176a0b,01a2cb0b-099b-7000-b113-d7e65e4693ab,1770456600236)'
]::postern_previews[]);

delete from postern_revisions;
insert into postern_revisions overriding system value select * from unnest(array[
  E'(01a2cb0b-032a-7000-b512-2a6d838a779a,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-018a-7000-850b-84e0d2477e6e,1769851800141,01a2cb0b-018a-7000-850b-84e0d2477e6e,1769851800156,86,markdown,"Café in 東京","[""Travel"",""café"",""a,b""]",,{},"A summary with <markup> & ""quotes"".","# Heading

Don''t send an e-mail \\\\ from 我住在東京都 🎉
")',
  '(01a2cb0b-0932-7000-a680-c1292dc256d3,01a2cb0b-0913-7000-a1ae-86f04ad413e4,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,1769851800186,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,1769851800192,24,markdown,"About us",[],"{""url"":""/media/751t7juo9h4oovptosetoq552/Harbour-1.jpg"",""alt"":""A photo"",""caption"":""At dawn""}","{""rating"":4,""nested"":{""words"":[""ö"",null]}}",,"## Who

A first version.")'
]::postern_revisions[]);

delete from postern_trash;
insert into postern_trash overriding system value select * from unnest(array[
  '(01a2cb0b-0938-7000-aca6-8da452159b98,kept,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,1769851800207,341,[],"{""id"":""01a2cb0b-0938-7000-aca6-8da452159b98"",""kind"":""article"",""title"":""Thrown away"",""text"":null,""contents"":""Some words."",""format"":""markdown"",""slug"":""thrown-away"",""tags"":[""gone""],""status"":""published"",""publishedAt"":1769851800196,""standalone"":false,""cover"":null,""commentsOpen"":true,""meta"":{},""createdAt"":1769851800196,""updatedAt"":1769851800196}")'
]::postern_trash[]);

delete from postern_trashed_comments;
insert into postern_trashed_comments overriding system value select * from unnest(array[
  '(01a2cb0b-0947-7000-abd0-346ede8e17e4,01a2cb0b-0938-7000-aca6-8da452159b98,01a2cb0b-0940-7000-b0e3-e2565118e636,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,approved,1769851800202,1769851800202,,"A comment.")',
  '(01a2cb0b-0940-7000-b0e3-e2565118e636,01a2cb0b-0938-7000-aca6-8da452159b98,,,approved,1769851800198,1769851800198,,"A comment.")'
]::postern_trashed_comments[]);

delete from postern_history;
insert into postern_history overriding system value select * from unnest(array[
  '(all,1,1769851800132,user,created,01a2cb0b-018a-7000-850b-84e0d2477e6e,)',
  '(all,2,1769851800138,user,created,01a2cb0b-02d0-7000-8e5a-5e5c407fbf9b,)',
  '(all,3,1769851800141,post,created,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(all,4,1769851800142,post,created,01a2cb0b-02ed-7000-a6a7-95010a78da2b,01a2cb0b-02ed-7000-a6a7-95010a78da2b)',
  '(all,5,1769851800143,post,created,01a2cb0b-02f3-7000-a140-d8da6adb465a,01a2cb0b-02f3-7000-a140-d8da6adb465a)',
  '(all,6,1769851800146,post,created,01a2cb0b-02f9-7000-a135-541cb5a57b41,01a2cb0b-02f9-7000-a135-541cb5a57b41)',
  '(all,7,1769851800149,post,created,01a2cb0b-02fe-7000-b232-2ddd9067dea3,01a2cb0b-02fe-7000-b232-2ddd9067dea3)',
  '(all,8,1769851800150,post,created,01a2cb0b-030c-7000-8d3f-416d38404069,01a2cb0b-030c-7000-8d3f-416d38404069)',
  '(all,9,1769851800156,post,updated,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(all,10,1769851800159,comment,created,01a2cb0b-0339-7000-a4fe-74abafc3b278,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(all,11,1769851800163,comment,created,01a2cb0b-0344-7000-b288-92f578f05259,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(all,12,1769851800166,comment,created,01a2cb0b-034a-7000-9f16-4475c956ecf1,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(all,13,1769851800168,post,created,01a2cb0b-034f-7000-8026-2ebdd896fadf,01a2cb0b-034f-7000-8026-2ebdd896fadf)',
  '(all,14,1769851800169,user,created,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,)',
  '(all,15,1769851800175,user,created,01a2cb0b-08ca-7000-afe4-6a792524e3c0,)',
  '(all,16,1769851800180,media,created,01a2cb0b-08f0-7000-9dcb-1f610aeb6a6c,)',
  '(all,17,1769851800183,user,updated,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,)',
  '(all,18,1769851800186,post,created,01a2cb0b-0913-7000-a1ae-86f04ad413e4,01a2cb0b-0913-7000-a1ae-86f04ad413e4)',
  '(all,19,1769851800192,post,updated,01a2cb0b-0913-7000-a1ae-86f04ad413e4,01a2cb0b-0913-7000-a1ae-86f04ad413e4)',
  '(all,20,1769851800196,post,created,01a2cb0b-0938-7000-aca6-8da452159b98,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(all,21,1769851800198,comment,created,01a2cb0b-0940-7000-b0e3-e2565118e636,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(all,22,1769851800202,comment,created,01a2cb0b-0947-7000-abd0-346ede8e17e4,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(all,23,1769851800207,comment,deleted,01a2cb0b-0947-7000-abd0-346ede8e17e4,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(all,24,1769851800207,comment,deleted,01a2cb0b-0940-7000-b0e3-e2565118e636,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(all,25,1769851800207,post,deleted,01a2cb0b-0938-7000-aca6-8da452159b98,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(public,1,1769851800132,user,created,01a2cb0b-018a-7000-850b-84e0d2477e6e,)',
  '(public,2,1769851800138,user,created,01a2cb0b-02d0-7000-8e5a-5e5c407fbf9b,)',
  '(public,3,1769851800141,post,created,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(public,4,1769851800142,post,created,01a2cb0b-02ed-7000-a6a7-95010a78da2b,01a2cb0b-02ed-7000-a6a7-95010a78da2b)',
  '(public,5,1769851800143,post,created,01a2cb0b-02f3-7000-a140-d8da6adb465a,01a2cb0b-02f3-7000-a140-d8da6adb465a)',
  '(public,6,1769851800150,post,created,01a2cb0b-030c-7000-8d3f-416d38404069,01a2cb0b-030c-7000-8d3f-416d38404069)',
  '(public,7,1769851800156,post,updated,01a2cb0b-02e2-7000-80f3-acfac2099e4f,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(public,8,1769851800159,comment,created,01a2cb0b-0339-7000-a4fe-74abafc3b278,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(public,9,1769851800163,comment,created,01a2cb0b-0344-7000-b288-92f578f05259,01a2cb0b-02e2-7000-80f3-acfac2099e4f)',
  '(public,10,1769851800168,post,created,01a2cb0b-034f-7000-8026-2ebdd896fadf,01a2cb0b-034f-7000-8026-2ebdd896fadf)',
  '(public,11,1769851800169,user,created,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,)',
  '(public,12,1769851800175,user,created,01a2cb0b-08ca-7000-afe4-6a792524e3c0,)',
  '(public,13,1769851800183,user,updated,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,)',
  '(public,14,1769851800186,post,created,01a2cb0b-0913-7000-a1ae-86f04ad413e4,01a2cb0b-0913-7000-a1ae-86f04ad413e4)',
  '(public,15,1769851800192,post,updated,01a2cb0b-0913-7000-a1ae-86f04ad413e4,01a2cb0b-0913-7000-a1ae-86f04ad413e4)',
  '(public,16,1769851800196,post,created,01a2cb0b-0938-7000-aca6-8da452159b98,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(public,17,1769851800198,comment,created,01a2cb0b-0940-7000-b0e3-e2565118e636,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(public,18,1769851800202,comment,created,01a2cb0b-0947-7000-abd0-346ede8e17e4,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(public,19,1769851800207,comment,deleted,01a2cb0b-0947-7000-abd0-346ede8e17e4,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(public,20,1769851800207,comment,deleted,01a2cb0b-0940-7000-b0e3-e2565118e636,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(public,21,1769851800207,post,deleted,01a2cb0b-0938-7000-aca6-8da452159b98,01a2cb0b-0938-7000-aca6-8da452159b98)',
  '(all,26,1769851800222,post,created,01a2cb0b-099b-7000-b113-d7e65e4693ab,01a2cb0b-099b-7000-b113-d7e65e4693ab)'
]::postern_history[]);

delete from postern_hidden;
insert into postern_hidden overriding system value select * from unnest(array[
  '(01a2cb0b-02f9-7000-a135-541cb5a57b41,)',
  '(01a2cb0b-02fe-7000-b232-2ddd9067dea3,32472144000000)',
  '(01a2cb0b-099b-7000-b113-d7e65e4693ab,)'
]::postern_hidden[]);

delete from postern_history_state;
insert into postern_history_state overriding system value select * from unnest(array[
  '(24fe35fc,0,26,21,)'
]::postern_history_state[]);

delete from postern_webhooks;
insert into postern_webhooks overriding system value select * from unnest(array[
  '(01a2cb0b-0972-7000-98ba-fd27e7388e33,http://127.0.0.1:39431/hook,public,,30,f,,whsec_FQhMSgchl/oYgDYGrePf/K8gOZXM7hMzWCVUGUXs0yo=,1769851800210,1769851800219,21,,0,,0,,0,2)'
]::postern_webhooks[]);

delete from postern_deliveries;
insert into postern_deliveries overriding system value select * from unnest(array[
  '(01a2cb0b-0988-7000-8533-62717f2e9a60,01a2cb0b-0972-7000-98ba-fd27e7388e33,msg_01a2cb0b098070009912a9a225e5724d,0,200,,5,1769851800212)'
]::postern_deliveries[]);

delete from postern_media;
insert into postern_media overriding system value select * from unnest(array[
  '(01a2cb0b-08f0-7000-9dcb-1f610aeb6a6c,751t7juo9h4oovptosetoq552,01a2cb0b-0751-7000-8f3b-231a7be8f6e9,"Harbour (1).jpg",image/jpeg,3959,700,400,,t,f,1769851800180,1769851800180)'
]::postern_media[]);

delete from postern_blobs;
insert into postern_blobs overriding system value select * from unnest(array[
  '(01a2cb0b-08ea-7000-b66f-df69f5e2f9f1,database,image/jpeg,3959,01a2cb0b-08f0-7000-9dcb-1f610aeb6a6c,"",)',
  '(01a2cb0b-09df-7000-8cd3-196fdce6f7d2,database,image/jpeg,2001,01a2cb0b-08f0-7000-9dcb-1f610aeb6a6c,320,)'
]::postern_blobs[]);

delete from postern_chunks;
insert into postern_chunks overriding system value select * from unnest(array[
  E'(01a2cb0b-08ea-7000-b66f-df69f5e2f9f1,0,"\\\\xffd8ffe201f04943435f50524f46494c45000101000001e06c636d73042000006d6e74725247422058595a2007e2000300140009000e001d616373704d53465400000000736177736374726c0000000000000000000000000000f6d6000100000000d32d68616e6479e9bf565a3e01b68323855546f74faa000000000000000000000000000000000000000000000000000000000000000a64657363000000fc0000002463707274000001200000002277747074000001440000001463686164000001580000002c7258595a00000184000000146758595a00000198000000146258595a000001ac0000001472545243000001c00000002067545243000001c00000002062545243000001c0000000206d6c756300000000000000010000000c656e5553000000080000001c00730052004700426d6c756300000000000000010000000c656e5553000000060000001c004300430030000058595a20000000000000f6d6000100000000d32d736633320000000000010c3f000005ddfffff326000007900000fd92fffffba1fffffda2000003dc0000c07158595a200000000000006fa0000038f20000038f58595a2000000000000062960000b789000018da58595a2000000000000024a000000f850000b6c4706172610000000000030000000266690000f2a700000d59000013d000000a5bffdb00430006040506050406060506070706080a100a0a09090a140e0f0c1017141818171416161a1d251f1a1b231c1616202c20232627292a29191f2d302d283025282928ffdb0043010707070a080a130a0a13281a161a2828282828282828282828282828282828282828282828282828282828282828282828282828282828282828282828282828ffc0001108019002bc03012200021101031101ffc400190001010101010100000000000000000000000706050809ffc4002010010000030900000000000000000000000002030405060736378283b2b4ffc4001b01010100030101010000000000000000000006030809050407ffc400311101000002040e030100020300000000000017640204a2e2010306111533627173a1a3b1b2e1053536121314073151ffda000c03010002110311003f009d008e6c88000000000000000000000000000000000000000000000000000000000000ec5d0cc549bfa44e3bb174331526fe9130d63554f761ec9ecaefa0af7071be1494a012cd15000000000000000000000000000000000000000000000000000000000000000474057ba160000000000000000000000000000000000000000000000000000000000003b174331526fe9138eec5d0cc549bfa44c358d553dd87b27b2bbe82bdc1c6f85252804b34540000000000000000000000000000000000000000000000000000000000000011d015ee858000000000000000000000000000000000000000000000000000000000000ec5d0cc549bfa44e3bb174331526fe9130d63554f761ec9ecaefa0af7071be1494a012cd15000000000000000000000000000000000000000000000000000000000000000474057ba160000000000000000000000000000000000000000000000000000000000003b174331526fe9138eec5d0cc549bfa44c358d553dd87b27b2bbe82bdc1c6f85252804b34540000000000000000000000000000000000000000000000000000000000000011d015ee858000000000000000000000000000000000000000000000000000000000000ec5d0cc549bfa44e3bb174331526fe9130d63554f761ec9ecaefa0af7071be1494a012cd15000000000000000000000000000000000000000000000000000000000000000474057ba160000000000000000000000000000000000000000000000000000000000003b174331526fe9138eec5d0cc549bfa44c358d553dd87b27b2bbe82bdc1c6f85252804b34540000000000000000000000000000000000000000000000000000000000000011d015ee858000000000000000000000000000000000000000000000000000000000000ec5d0cc549bfa44e3bb174331526fe9130d63554f761ec9ecaefa0af7071be1494a012cd15000000000000000000000000000000000000000000000000000000000000000474057ba160000000000000000000000000000000000000000000000000000000000003b174331526fe9138eec5d0cc549bfa44c358d553dd87b27b2bbe82bdc1c6f85252804b34540000000000000000000000000000000000000000000000000000000000000011d015ee858000000000000000000000000000000000000000000000000000000000000ec5d0cc549bfa44e3bb174331526fe9130d63554f761ec9ecaefa0af7071be1494a012cd15000000000000000000000000000000000000000000000000000000000000000474057ba160000000000000000000000000000000000000000000000000000000000003b174331526fe9138eec5d0cc549bfa44c358d553dd87b27b2bbe82bdc1c6f85252804b34540000000000000000000000000000000000000000000000000000000000000011d015ee858000000000000000000000000000000000000000000000000000000000000ec5d0cc549bfa44e3bb174331526fe9130d63554f761ec9ecaefa0af7071be1494a012cd15000000000000000000000000000000000000000000000000000000000000000474057ba160000000000000000000000000000000000000000000000000000000000003b174331526fe9138eec5d0cc549bfa44c358d553dd87b27b2bbe82bdc1c6f85252804b34540000000000000000000000000000000000000000000000000000000000000011d1801b2109e6fa77db6f13656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fc600213cdf4ef913656ddc6fdd8ba198a937f4892850b00756ec1e7f3cc795f3bff001ae8ef8cacd77fdafebfc78ba74b37f19b3ff3470e1cd9ff00bc39b3e6ff00bcd85f0fc9e5de96a963be3ffd7fe7fcd46950cffd67cdfd60c3473e6fe7067cd9f3e6cf833ffeabe2cc35af4bec73f4fc7e1eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f2322cc1a5f639fa21eccd8bc8c8b30697d8e7e887b3362f3e7c00e853d9000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000f9f003a468f000000000000000000000000000000000000000000000000000000000000142c01d5bb079fcf313d50b00756ec1e7f3cc4de59fe7be43838df0a4cd57d6d0df83bbd8a0340154000000000000000000000000000000000000000000000000000000000000000ffd9")',
  E'(01a2cb0b-09df-7000-8cd3-196fdce6f7d2,0,"\\\\xffd8ffe201f04943435f50524f46494c45000101000001e06c636d73042000006d6e74725247422058595a2007e2000300140009000e001d616373704d53465400000000736177736374726c0000000000000000000000000000f6d6000100000000d32d68616e6479e9bf565a3e01b68323855546f74faa000000000000000000000000000000000000000000000000000000000000000a64657363000000fc0000002463707274000001200000002277747074000001440000001463686164000001580000002c7258595a00000184000000146758595a00000198000000146258595a000001ac0000001472545243000001c00000002067545243000001c00000002062545243000001c0000000206d6c756300000000000000010000000c656e5553000000080000001c00730052004700426d6c756300000000000000010000000c656e5553000000060000001c004300430030000058595a20000000000000f6d6000100000000d32d736633320000000000010c3f000005ddfffff326000007900000fd92fffffba1fffffda2000003dc0000c07158595a200000000000006fa0000038f20000038f58595a2000000000000062960000b789000018da58595a2000000000000024a000000f850000b6c4706172610000000000030000000266690000f2a700000d59000013d000000a5bffdb00430006040506050406060506070706080a100a0a09090a140e0f0c1017141818171416161a1d251f1a1b231c1616202c20232627292a29191f2d302d283025282928ffdb0043010707070a080a130a0a13281a161a2828282828282828282828282828282828282828282828282828282828282828282828282828282828282828282828282828ffc000110800b7014003012200021101031101ffc4001a000101010101010100000000000000000000060207090801ffc400221001000201040300030100000000000000000103021632719231535406145223ffc4001a010100030101010000000000000000000000020609080701ffc4002611010001020504030101010000000000000001020516325392d1030415a1111752060712ffda000c03010002110311003f00e74029ce910000000000000000000000000c7747218ee8e442bcb2ec58f880c7c40a84b3e6bcd20022000000000000000000000000e3a02ded0b0000000000000000000000000c7747218ee8e442bcb2ec58f880c7c40a84b3e6bcd20022000000000000000000000000e3a02ded0b0000000000000000000000000c7747218ee8e442bcb2ec58f880c7c40a84b3e6bcd20022000000000000000000000000e3a02ded0b0000000000000000000000000c7747218ee8e442bcb2ec58f880c7c40a84b3e6bcd20022000000000000000000000000e3a02ded0b0000000000000000000000000c7747218ee8e442bcb2ec58f880c7c40a84b3e6bcd20022000000000000000000000000e3a27350d9e8c3b49a86cf461da5ecbf5e5f74a3753cbb6f1d59b5276d5c28c4e6a1b3d18769350d9e8c3b49f5e5f74a3753c98eacda93b6ae14627350d9e8c3b49a86cf461da4faf2fba51ba9e4c7566d49db570a3139a86cf461da4d4367a30ed27d797dd28dd4f263ab36a4edab85189cd4367a30ed26a1b3d187693ebcbee946ea7931d59b5276d5c28c4e6a1b3d18769350d9e8c3b49f5e5f74a3753c98eacda93b6ae14627350d9e8c3b49a86cf461da4faf2fba51ba9e4c7566d49db570a3139a86cf461da4d4367a30ed27d797dd28dd4f263ab36a4edab85189cd4367a30ed26a1b3d187693ebcbee946ea7931d59b5276d5c28cc774729cd4367a30ed2d61f90593963fe15f9fea49ff3ebe447ccf4a3753ca357f736698f88ea4edab87d078f8816f87e1744e113fb76f8fe21fba2a8faede90f0e9b874227e3e7d4b946afe36eb3333ff11ba39438b8d1547d76f4834551f5dbd21f3c8f6ffaf528e0dbb69c6e8e50e2e34551f5dbd20d1547d76f483c8f6ffaf5260dbae9c6e8e50e2e34551f5dbd20d1547d76f483c8f6ff00af5260dbb69c6e8e50e2e34551f5dbd20d1547d76f483c8f6ffaf5260dbae9c6e8e50e2e34551f5dbd20d1547d76f483c8f6ff00af5260dbb69c6e8e50e2e34551f5dbd20d1547d76f483c8f6ffaf5260dbae9c6e8e50e2e34551f5dbd20d1547d76f483c8f6ff00af5260dbb69c6e8e50e2e34551f5dbd20d1547d76f483c8f6ffaf5260dbae9c6e8e50e2e34551f5dbd20d1547d76f483c8f6ff00af5260dbb69c6e8e5f1300efe5e40000000000000000000000006ebdf8f30c375efc79843a996487a055ecc788699af663c434ce1af34ae100088000000000000000000000000f3e00691a9e000000000000000000000000375efc79861baf7e3cc21d4cb243d02af663c434cd7b31e21a670d79a5708004400000000000000000000000079f00348d4f0000000000000000000000001baf7e3cc30dd7bf1e610ea65921e8157b31e21a66bd98f10d3386bcd2b8400220000000000000000000000003cf801a46a78000000000000000000000000dd7bf1e6186ebdf8f3087532c90f40abd98f10d335ecc788699c35e695c200110000000000000000000000001e7c00d2353c0000000000000000000000006ebdf8f30c375efc79843a996487a055ecc788699af663c434ce1af34ae100088000000000000000000000000f3e00691a9e000000000000000000000000375efc798043a996487a055ecc7886819c35e695c200110000000000000000000000001ffd9")'
]::postern_chunks[]);

delete from postern_media_uses;
insert into postern_media_uses overriding system value select * from unnest(array[
  '(751t7juo9h4oovptosetoq552,,,,01a2cb0b-0751-7000-8f3b-231a7be8f6e9)',
  '(751t7juo9h4oovptosetoq552,01a2cb0b-0913-7000-a1ae-86f04ad413e4,,,)',
  '(751t7juo9h4oovptosetoq552,,01a2cb0b-0932-7000-a680-c1292dc256d3,,)'
]::postern_media_uses[]);

delete from postern_search_texts;
insert into postern_search_texts overriding system value select * from unnest(array[
  '(01a2cb0b-02ed-7000-a6a7-95010a78da2b,"Café in 東京","8
cafein東京
 cafe/cafe in/in 東京/ 
 ","",,,"The site’s own")',
  '(01a2cb0b-02f3-7000-a140-d8da6adb465a,"Article 17","9
article17
 article/articl 17/17 
 travel/travel ","",,,"Some words.")',
  '(01a2cb0b-02f9-7000-a135-541cb5a57b41,"A secret draft","12
asecretdraft
 a/a secret/secret draft/draft 
 hidden/hidden ","",,,"Some words.")',
  '(01a2cb0b-02fe-7000-b232-2ddd9067dea3,"To come","6
tocome
 to/to come/come 
 ","",,,"Some words.")',
  E'(01a2cb0b-02e2-7000-80f3-acfac2099e4f,"Café in 東京","8
cafein東京
 cafe/cafe in/in 東京/ 
 travel/travel cafe/cafe a/a ，/， b/b "," an:2",,,"An <edited> & ""new"" one. Heading Don''t send an e-mail \\\\ from 我住在東京都 🎉")',
  '(01a2cb0b-034f-7000-8026-2ebdd896fadf,Once,"4
once
 once/onc 
 ","",,,"Only once.")',
  '(01a2cb0b-0913-7000-a1ae-86f04ad413e4,"About us","7
aboutus
 about/about us/us 
 ","",,,"Who We write about galleries. Mostly.")',
  '(01a2cb0b-099b-7000-b113-d7e65e4693ab,Unfinished,"10
unfinished
 unfinished/unfinish 
 ","",,,"")'
]::postern_search_texts[]);

delete from employees;
insert into employees overriding system value select * from unnest(array[
  '(01a2cb0b-05d9-7000-94fc-565380f6ad47,"An employee",Employee@example.com,employee@example.com,51.22047,4.40026,51.05,3.71667,51.324522910561015,6)'
]::employees[]);

delete from commutes;
insert into commutes overriding system value select * from unnest(array[
  '(01a2cb0b-05e1-7000-b8ca-84f8ce0cb484,01a2cb0b-05d9-7000-94fc-565380f6ad47,6,2026-01-30T08:30:00+01:00,2026-01-30,2026-01-30T07:30:00.0000000Z)'
]::commutes[]);

delete from ninjas;
insert into ninjas overriding system value select * from unnest(array[
  '(Iga,first,"Shinobi 忍",70)'
]::ninjas[]);

select setval('postern_changes_id_seq', 42);
