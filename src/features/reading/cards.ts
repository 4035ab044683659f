import { byDialect, type Dialect } from '../../storage/sql.js'
import { QUICK_COUNT } from '../comments/index.js'
import { postTable, WITH_RENDITION } from '../posts/index.js'
import { CARD_MEMBERS, type Summary } from './model.js'

/**
 * In SQLite's row these columns lie behind the body, all of whose pages it would read to reach
 * them. So they are taken from an index, which has a copy of each article's.
 */
const LATE_COLUMNS = /\bp\.(standalone|comments_open|cover|meta)\b/g
const WITH_LATE = `left join posts late indexed by postern_articles
  on late.id = p.id and late.kind = 'article'`

/** A part of a select from `posts p` with `JOINS`, in a form that reads no body. */
export function sparingBody(dialect: Dialect, text: string): string {
  if (dialect !== 'sqlite') return text
  return text.replace(LATE_COLUMNS, 'iif(late.id is null, p.$1, late.$1)')
}

const post = postTable.part('p', ...CARD_MEMBERS)

/** What summaries and articles share, from `posts p` with `JOINS`. */
export const CARD = byDialect(
  (dialect) => `${sparingBody(dialect, post.select)},
    r.excerpt, r.reading_minutes as "readingMinutes",
    ${QUICK_COUNT[dialect]} as "commentCount",
    case when r.post_id is null and p.kind = 'note' then p.text end as "noteText",
    case when r.post_id is null then p.format end as "lacks"`,
)

export const JOINS = byDialect(
  (dialect) =>
    `${dialect === 'sqlite' ? WITH_LATE : ''} ${WITH_RENDITION} left join users u on u.id = p.user_id`,
)

/** Without a rendition that is up to date, `lacks` is the post's format, and the rest is to be made. */
export type Card<Whole extends Summary = Summary> = Whole & {
  lacks: 'markdown' | 'html' | null
  noteText: string | null
}

export const loadCard = post.load
