import type { Reader } from '../../storage/database.js'
import { byDialect, sql, type Forms } from '../../storage/sql.js'

/** SQLite counts on the event loop, so a longer discussion is left to its thread for long reads. */
const MOST_AT_ONCE = 2000

// The `|| ''` keeps the planners off the index by status, which would walk every post's comments.
const IS_APPROVED = "c.status || '' = 'approved'"

/** The number of approved comments of the post `p`, or null where `countLongDiscussions` must. */
export const QUICK_COUNT: Forms = {
  sqlite: `(select iif(count(*) <= ${MOST_AT_ONCE}, count(*) filter (where status = 'approved'), null)
    from (select c.status from comments c where c.post_id = p.id limit ${MOST_AT_ONCE + 1}))`,
  postgres: `(select count(*) from comments c where c.post_id = p.id and ${IS_APPROVED})`,
}

interface Counted {
  id: string
  commentCount: number | null
}

const COUNT_FEW = sql<{ postIds: string[] }, Counted>(
  byDialect(
    (dialect) =>
      `select p.id, ${QUICK_COUNT[dialect]} as "commentCount" from posts p where p.id in :postIds`,
  ),
)
const COUNT_MANY = sql<{ postIds: string[] }, { postId: string; count: number }>(
  `select c.post_id as "postId", count(*) as count from comments c
   where c.post_id in :postIds and ${IS_APPROVED} group by c.post_id`,
  { long: true },
)

/** Fills in the counts that `QUICK_COUNT` has left out. */
export async function countLongDiscussions(reader: Reader, posts: Counted[]): Promise<void> {
  const uncounted = posts.filter(({ commentCount }) => commentCount === null)
  if (uncounted.length === 0) return
  const rows = await reader.all(COUNT_MANY, { postIds: uncounted.map(({ id }) => id) })
  const counts = new Map(rows.map((row) => [row.postId, row.count]))
  for (const post of uncounted) post.commentCount = counts.get(post.id) ?? 0
}

/** By the posts that have any. */
export async function countApproved(
  reader: Reader,
  postIds: string[],
): Promise<Map<string, number>> {
  const posts = await reader.all(COUNT_FEW, { postIds })
  await countLongDiscussions(reader, posts)
  return new Map(
    posts.flatMap(({ id, commentCount }) => (commentCount ? [[id, commentCount]] : [])),
  )
}
