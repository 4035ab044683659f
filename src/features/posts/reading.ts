import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Caller } from '../../base/caller.js'
import type { Clock } from '../../base/clock.js'
import { emptyPage, type Page, type PageRequest } from '../../base/page.js'
import type { Database } from '../../storage/database.js'
import { isBlank } from '../../text/fold.js'
import { parseSearch } from '../../text/terms.js'
import { attachAuthors, type UserService } from '../users/index.js'
import type { ExpandedPost, Post, PostFilter, PostInclude, Tag } from './model.js'
import type { Renditions } from './renditions/service.js'
import type { PostRepository } from './repository.js'
import { sift, termsToAsk } from './search/sifting.js'
import { viewerOf } from './visibility.js'

export interface PostDependencies {
  database: Database
  clock: Clock
  repository: PostRepository
  users: UserService
  renditions: Renditions
  /** Counts approved comments. It is passed in, as comments depend on posts and not the reverse. */
  countComments: (postIds: string[]) => Promise<Map<string, number>>
}

/** The half of the post service that only reads. */
export interface PostReading {
  find(id: string, caller: Caller): Promise<Post | undefined>
  list(
    caller: Caller,
    filter: PostFilter,
    page: PageRequest,
    include?: readonly PostInclude[],
  ): Promise<Page<ExpandedPost>>
  /** Adds to the posts what `include` names, in a fixed number of queries. */
  expand(posts: ExpandedPost[], include: readonly PostInclude[]): Promise<void>
  listTags(page: PageRequest<string>): Promise<Page<Tag>>
  nextDue(now: number): Promise<number>
}

export const LONG_CONTENTS = 30_000

export function postReading(dependencies: PostDependencies): PostReading {
  const { database, clock, repository, users, renditions, countComments } = dependencies

  async function expand(posts: ExpandedPost[], include: readonly PostInclude[]): Promise<void> {
    if (include.includes('author')) await attachAuthors(users, posts)
    if (include.includes('comment_count')) {
      const counts = await countComments(posts.map((post) => post.id))
      for (const post of posts) post.commentCount = counts.get(post.id) ?? 0
    }
    if (include.includes('html')) {
      const made = await renditions.of(posts)
      for (const [index, post] of posts.entries()) {
        post.html = made[index]?.html
        post.summaryHtml = made[index]?.summaryHtml
      }
    }
  }

  return {
    find: (id, caller) => repository.find(database, id, viewerOf(caller, clock())),

    async list(caller, filter, page, include) {
      const search = parseSearch(filter.q ?? '')
      const [terms, phrases] = [termsToAsk(search), search.phrases]
      if (terms.length === 0 && !isBlank(filter.q)) return emptyPage()
      const listing = { viewer: viewerOf(caller, clock()), filter, terms, page }
      const found = await (phrases.length === 0
        ? repository.list(database, listing)
        : sift((some) => repository.list(database, { ...listing, page: some }), phrases, page))
      // Loading, expanding and sending megabytes each take a while, so others go in between.
      const isLong = found.items.some((post) => (post.contents?.length ?? 0) > LONG_CONTENTS)
      if (isLong) await nextTurn()
      if (include !== undefined) await expand(found.items, include)
      if (isLong) await nextTurn()
      return found
    },

    expand,

    listTags: (page) => repository.listTags(database, clock(), page),

    nextDue: (now) => repository.nextDue(database, now),
  }
}
