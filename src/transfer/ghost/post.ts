import { unescape } from 'node:querystring'
import { escapeText } from 'entities'
import { parseTime } from '../../text/dates.js'
import type { ForeignAuthor, ForeignPost } from '../foreign/records.js'
import { isObject, listOf, objectOf, stringOf, type JsonObject } from '../input/json.js'
import { creditFor } from '../markup/credit.js'
import { plainText } from '../markup/pieces.js'
import { stateOf } from './access.js'
import { bodyOf, formerBodyOf } from './body.js'
import {
  authorIdsOf,
  authorOf,
  inOrder,
  isOn,
  postKey,
  publicTagName,
  publishedSlugOf,
  typeOf,
  type Tables,
} from './tables.js'

/** `resolve` puts the site's address in the place of Ghost's placeholder. */
export function postOf(
  row: JsonObject,
  tables: Tables,
  resolve: (text: string) => string,
): ForeignPost {
  const changes: string[] = []
  const losses: string[] = []
  const { html, marked } = bodyOf(row, { changes, losses })
  const state = stateOf(row, marked, tables, { changes, losses })

  const authors = authorsOf(row, tables)
  if (authors.length > 1) {
    changes.push('had several authors, of whom the first is kept')
    losses.push('all its authors but the first')
  }
  if (authors[0] === null) changes.push('names an author who is not in the file, so has none')
  const tags = tagsOf(row, tables)
  if (tags.includes(null)) changes.push('had internal tags, which were left out')

  const publishedAt = parseTime(row.published_at)
  if (publishedAt === null && stringOf(row.published_at).trim() !== '') {
    changes.push('has a date of publication that cannot be read')
  }

  const standalone = typeOf(row) === 'page'
  // Version 3 moved these from the post to a table of their own.
  const extras = [tables.metaByPost.get(stringOf(row.id)), row.posts_meta, row].map(objectOf)
  const extra = (name: string): string =>
    extras.map((each) => stringOf(each[name])).find(Boolean) ?? ''
  const url = resolve(extra('feature_image') || extra('image')).trim()
  const caption = resolve(extra('feature_image_caption')).trim()
  const hidesCover = standalone && !isOn(row.show_title_and_feature_image ?? true)
  if (url !== '' && hidesCover) changes.push('did not show its feature image, so has no cover')
  const hasCover = url !== '' && !hidesCover
  const body = resolve(html)
  const credit = creditFor(hasCover ? caption : '', body)
  losses.push(...credit.losses)

  return {
    type: 'post',
    key: tables.census.keyFor(standalone, postKey(row)),
    size: html.length,
    formerLength: () => resolve(formerBodyOf(row)).length,
    title: stringOf(row.title),
    slug: unescape(stringOf(row.slug)),
    holdsSlug:
      publishedSlugOf(row) !== undefined &&
      !tables.census.yieldsSlug(standalone, stringOf(row.slug)),
    html: body + credit.html,
    excerpt: escapeText(resolve(stringOf(row.custom_excerpt))),
    standalone,
    cover: hasCover ? { url, alt: extra('feature_image_alt'), caption: plainText(caption) } : null,
    commentsOpen: true,
    meta: {
      seoTitle: extra('meta_title'),
      seoDescription: extra('meta_description'),
      canonicalUrl: resolve(extra('canonical_url')),
      featured: isOn(row.featured),
    },
    addresses: [],
    tags: tags.filter((tag) => typeof tag === 'string'),
    author: authors[0] ?? null,
    state,
    publishedAt,
    createdAt: parseTime(row.created_at),
    updatedAt: parseTime(row.updated_at),
    comments: [],
    changes,
    losses,
  }
}

/** Null for an author whom the file does not hold. Converters nest authors and tags in the post. */
function authorsOf(row: JsonObject, tables: Tables): (ForeignAuthor | null)[] {
  const nested = listOf(row.authors).filter(isObject)
  if (!tables.authorsByPost.has(stringOf(row.id)) && nested.length > 0) return nested.map(authorOf)
  return authorIdsOf(row, tables).map((id) => tables.authors.get(id) ?? null)
}

function tagsOf(row: JsonObject, tables: Tables): (string | null | undefined)[] {
  const linked = inOrder(tables.tagsByPost.get(stringOf(row.id)))
  return [
    ...linked.map((id) => tables.tagNames.get(id)),
    ...listOf(row.tags).map((tag) => publicTagName(isObject(tag) ? tag : { name: tag })),
  ]
}
