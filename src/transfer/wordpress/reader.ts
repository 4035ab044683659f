import { skipped, type ForeignExport, type ForeignPost, type Skipped } from '../foreign/records.js'
import type { TextSource } from '../input/text.js'
import { childrenOf, valueOf, xmlElements } from '../input/xml.js'
import { commentOf, whyNotComment } from './comment.js'
import { whyNotPost } from './fields.js'
import { postOf } from './post.js'
import { offsetOf, surveySite, WXR, type Site } from './site.js'

/** Reads the whole file once, so that a faulty one is refused before anything is written. */
export async function openWordPress(source: TextSource): Promise<ForeignExport> {
  const site = await surveySite(source)
  return {
    format: 'wordpress',
    authors: [...site.authorsByLogin.values()],
    publishedSlugs: site.census,
    uploads: site.uploads,
    numbering: site.numbering,
    read: () => records(source, site),
  }
}

async function* records(source: TextSource, site: Site): AsyncGenerator<ForeignPost | Skipped> {
  // Items come in the order of writing, so the last offset seen follows summer time.
  let offset = site.offset
  for await (const item of xmlElements(source, WXR)) {
    if (item.name !== 'item') continue
    offset = offsetOf(item) ?? offset
    const comments = childrenOf(item, 'wp:comment')
    const reason = whyNotPost(item)
    if (reason !== undefined) {
      yield skipped(reason)
      if (comments.length > 0) yield skipped('comments on what was skipped', comments.length)
      continue
    }
    const post = postOf(item, site, offset)
    const losses = new Set<string>()
    for (const comment of comments) {
      const reason = whyNotComment(comment)
      if (reason !== undefined) {
        yield skipped(reason)
        continue
      }
      post.comments.push(commentOf(comment, site, offset, losses))
      if (/\w\.\w/.test(valueOf(comment, 'wp:comment_author_url'))) {
        yield skipped("links from commenters' names to their websites")
      }
    }
    post.losses.push(...losses)
    yield post
  }
}
