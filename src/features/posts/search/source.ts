import type { Entry } from '../../../storage/search/entry.js'
import { tagKey } from '../../../text/fold.js'
import { sourceText } from '../../../text/search/body.js'
import { longestHintsOf, spread } from '../../../text/search/hints.js'
import { filterTerms, HINT, IN_SOURCE, type Clause } from '../../../text/search/marks.js'
import { parseSearch, termsOfText } from '../../../text/terms.js'
import type { Listing } from '../listing.js'
import { sortTime, type Post } from '../model.js'

const MOST_HINTS = 16

/** What `q` on the list of posts reads of a post. */
export const searchableText = (post: Post): string => `${post.title ?? ''}\n${sourceText(post)}`

/** What the index is asked for a list's `q` and its filters. */
export function clausesOf({ terms, filter }: Listing): Clause[] {
  const hints = parseSearch(filter.q ?? '').phrases.flatMap(longestHintsOf)
  return [
    ...terms.map((term) => [term, IN_SOURCE + term]),
    ...spread(hints, MOST_HINTS).map((hint) => [hint, HINT]),
    ...filterTerms(filter, filter.tag === undefined ? [] : [tagKey(filter.tag)]).map((term) => [
      term,
    ]),
  ]
}

/**
 * For a program that writes a post through the repository itself, where there is no renderer. It
 * serves `q` at once, and is made whole in the background.
 */
export function entryOfSource(post: Post): Entry {
  const filters = filterTerms(post, post.tags.map(tagKey))
  return {
    postId: post.id,
    sortAt: sortTime(post),
    published: false,
    madeWith: '',
    terms: termsOfText(searchableText(post)).concat(filters, HINT).join(' '),
    size: 0,
    body: undefined,
  }
}
