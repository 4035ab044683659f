import type { PageRequest } from '../../base/page.js'
import { keyset, type PageParams } from '../../storage/keyset.js'
import { LIMIT, sql, where, type Dialect, type Statement } from '../../storage/sql.js'
import { tagKey } from '../../text/fold.js'
import { slugKey } from '../../text/slug.js'
import type { PostFilter } from './model.js'
import { SEARCH_INDEXES } from './search/index.js'
import { clausesOf } from './search/source.js'
import { postTable } from './table.js'
import { isListed, isNotPage, type Viewer } from './visibility.js'

export interface Listing {
  viewer: Viewer
  filter: PostFilter
  /** Search terms that every post must have. */
  terms: string[]
  page: PageRequest
}

type Query = [Statement<PageParams, object>, PageParams]

const COLUMNS = `${postTable.select('p')}, p.size`

const BY_POST = keyset('p.sort_at', 'p.id', 'desc')
const BY_TAG = keyset('t.sort_at', 't.post_id', 'desc')
const BY_HIT = keyset('hit.sort_at', 'hit.id', 'desc')

const HAS_TAG = 'exists (select 1 from post_tags t where t.post_id = p.id and t.name_key = :tag)'

/** The narrowest way into the posts. SQLite keeps no statistics here, so it is told the index. */
function indexFor({ viewer, filter }: Listing): string {
  if (filter.slug !== undefined) return 'posts_by_slug'
  if (filter.standalone === true) return 'postern_pages_by_time'
  const ownOnly = filter.status !== 'published' && viewer.role === 'user'
  if (filter.userId !== undefined || ownOnly) return 'posts_by_user'
  if (filter.tag !== undefined) return 'post_tags_by_name'
  return filter.kind === undefined ? 'posts_by_time' : 'posts_by_kind'
}

/** All that the text of a query depends on. */
interface Shape {
  dialect: Dialect
  index: string
  status: PostFilter['status']
  role: Viewer['role']
  standalone: boolean | undefined
  has: Record<'cursor' | 'userId' | 'kind' | 'tag' | 'slug' | 'terms', boolean>
}

function statementOf({ dialect, index, status, role, standalone, has }: Shape): Query[0] {
  const walksTag = index === 'post_tags_by_name' && !has.terms
  const { order, after } = walksTag ? BY_TAG : BY_POST
  // A search passes over many posts, whose long rows SQLite should not have to read.
  const readsRow = !has.terms || dialect === 'postgres'
  const conditions = where(
    has.cursor && after,
    isListed(status, role, walksTag ? 't' : 'p', has.cursor),
    has.tag && (walksTag ? 't.name_key = :tag' : HAS_TAG),
    has.userId && 'p.user_id = :userId',
    has.kind && 'p.kind = :kind',
    has.slug && 'p.slug = :slug',
    standalone === true && 'p.standalone = true',
    standalone === false && (readsRow ? 'p.standalone = false' : isNotPage(dialect, 'p.id')),
  )

  // `cross join` keeps SQLite to the order written, which is the one that needs no sort.
  if (has.terms) {
    const hits = SEARCH_INDEXES[dialect].hits(conditions, order)
    const text = `select ${COLUMNS} from (${hits}) hit cross join posts p
                  where p.id = hit.id ${BY_HIT.order} ${LIMIT}`
    return sql(text, { planEachTime: true })
  }
  const hint = dialect === 'sqlite' ? `indexed by ${index}` : ''
  const source = walksTag
    ? `post_tags t ${hint} cross join posts p ${conditions} and p.id = t.post_id`
    : `posts p ${hint} ${conditions}`
  // Whether a tag or an author has fewer posts depends on which they are. And a plan for the
  // average author would sort all the drafts of a prolific one.
  const ownOnly = status !== 'published' && role === 'user'
  const planEachTime = (has.tag && !walksTag) || ownOnly
  // An index serves one filter, and any number of posts may be passed over for the others.
  const filters = [index === 'posts_by_user', has.kind, has.tag].filter(Boolean)
  const long = !has.slug && filters.length > 1
  return sql(`select ${COLUMNS} from ${source} ${order} ${LIMIT}`, { planEachTime, long })
}

const statements = new Map<string, Query[0]>()

/** The query for a page of posts. Each choice of filters is one statement, written and prepared once. */
export function listQuery(dialect: Dialect, listing: Listing): Query {
  const { viewer, filter, terms, page } = listing
  const { status, userId, kind, tag, slug } = filter
  const { role } = viewer
  const standalone = filter.standalone ?? (slug === undefined ? false : undefined)
  const has = {
    cursor: page.after !== undefined,
    userId: userId !== undefined,
    kind: kind !== undefined,
    tag: tag !== undefined,
    slug: slug !== undefined,
    terms: terms.length > 0,
  }
  const bits = Object.values(has).reduce((all, one) => 2 * all + Number(one), 0)
  const key = `${dialect}${status}${role}${String(standalone)}${bits}`
  let statement = statements.get(key)
  if (statement === undefined) {
    statement = statementOf({ dialect, index: indexFor(listing), status, role, standalone, has })
    statements.set(key, statement)
  }

  const params: PageParams = {
    limit: page.limit,
    at: page.after?.at,
    id: page.after?.id,
    viewerId: viewer.viewerId,
    now: viewer.now,
    userId,
    kind,
    tag: tag && tagKey(tag),
    slug: slug && slugKey(slug),
  }
  if (!has.terms) return [statement, params]
  const until = page.after?.at ?? Infinity
  return [statement, { ...params, ...SEARCH_INDEXES[dialect].params(clausesOf(listing), until) }]
}
