import { decodeHTMLStrict } from 'entities'
import type { Cover } from '../../features/posts/index.js'
import { parseTime } from '../../text/dates.js'
import type { ForeignPost } from '../foreign/records.js'
import { childrenOf, textOf, valueOf, type XmlElement } from '../input/xml.js'
import { creditFor } from '../markup/credit.js'
import { hasClass, Markup } from '../markup/elements.js'
import { hasFormatting, looksLostIn } from '../markup/looks.js'
import { lossesIn } from '../markup/losses.js'
import { plainText } from '../markup/pieces.js'
import { restrictionOf } from './access.js'
import { addressesOf } from './addresses.js'
import { htmlOf } from './body.js'
import type { Context } from './context.js'
import { bodyOf, exactTimeOf, Fields, slugOf, statusOf, titleOf, typeOf } from './fields.js'
import { postKey } from './keys.js'
import { formerLengthOf, withParagraphs } from './paragraphs.js'
import { seoOf } from './seo.js'
import { authorNamed, publishedSlugOf, type Site } from './site.js'

/** WXR 1.0 says `tag`, and names a category once with no domain. */
const TAXONOMIES = new Set([undefined, 'category', 'post_tag', 'tag'])

/** The category of a post that was given none, in the languages that call it so. */
const NO_CATEGORY =
  /^(?:uncategori[sz]ed|non classé|sin categoría|sem categoria|senza categoria|geen categorie|nicht kategorisiert|unkategorisiert|okategoriserade|ikke kategoriseret|bez kategorii|nezařazené|без рубрики|без категорії|未分类|未分類|미분류)$/i

export function postOf(item: XmlElement, site: Site, offset: number | null): ForeignPost {
  const body = bodyOf(item)
  const fields = new Fields(item)
  const postId = valueOf(item, 'wp:post_id')
  const context: Context = {
    postId,
    library: site.library,
    fields,
    losses: new Set(),
    notes: [],
    isGated: false,
  }
  const html = htmlOf(body, context)
  const cover = coverOf(context, html)
  const credit = creditFor(cover?.caption ?? '', html)
  if (
    childrenOf(item, 'category').filter((term) => term.attributes.domain === 'author').length > 1
  ) {
    context.losses.add('all its authors but the first')
  }

  const status = statusOf(item)
  const restriction = restrictionOf(item, status, context)
  const wasReleased = ['publish', 'future', 'private'].includes(status)
  const changes = restriction === undefined ? [] : [`${restriction}, so imported as a draft`]

  const exact = exactTimeOf(item)
  const date = exact ?? parseTime(valueOf(item, 'wp:post_date'), offset ?? 0)
  if (exact === null && date !== null && offset === null) {
    changes.push('has a local time in an unknown zone, taken as UTC')
  }

  let state: ForeignPost['state'] = 'draft'
  if (restriction === undefined && status === 'publish') state = 'published'
  if (restriction === undefined && status === 'future') state = 'scheduled'

  const standalone = typeOf(item) === 'page'
  const [title, slug, excerpt] = [titleOf(item), slugOf(item), valueOf(item, 'excerpt:encoded')]
  const seo = seoOf(fields, { title, excerpt: plainText(excerpt), site: site.title })
  return {
    type: 'post',
    ...(site.unidentified.identify(item, site.address) ?? {
      key: site.census.keyFor(standalone, postKey(item, site.address)),
    }),
    size: body.length,
    formerLength: lengthOf(body),
    title,
    slug,
    holdsSlug: publishedSlugOf(item) !== undefined && !site.census.yieldsSlug(standalone, slug),
    html: html + credit.html,
    excerpt: excerpt.includes('\n') ? withParagraphs(excerpt) : excerpt,
    standalone,
    cover: cover?.caption ? { ...cover, caption: plainText(cover.caption) } : cover,
    commentsOpen: /^(?:open)?$/i.test(valueOf(item, 'wp:comment_status')),
    meta: { ...seo, featured: valueOf(item, 'wp:is_sticky') === '1' },
    addresses: addressesOf(item, fields, site),
    tags: tagsOf(item),
    author: authorNamed(site, valueOf(item, 'dc:creator')),
    state,
    publishedAt: wasReleased ? date : null,
    createdAt: date,
    updatedAt:
      parseTime(valueOf(item, 'wp:post_modified_gmt')) ??
      parseTime(valueOf(item, 'wp:post_modified'), offset ?? 0),
    comments: [],
    changes,
    losses: [...context.losses, ...credit.losses, ...lossesBeside(item, title, excerpt)],
  }
}

/** Made apart, so that it keeps only the body alive and not the whole item. */
const lengthOf = (body: string) => (): number => formerLengthOf(body)

function lossesBeside(item: XmlElement, title: string, excerpt: string): string[] {
  const losses = [...lossesIn(excerpt), ...looksLostIn(excerpt)].map(
    (loss) => `${loss} in its excerpt`,
  )
  // A tag that is still in the title is its subject.
  const written = textOf(item, 'title')
  const isFormatted = written.includes('</') && !title.includes('</') && hasFormatting(written)
  return isFormatted ? ['the formatting of its title', ...losses] : losses
}

function tagsOf(item: XmlElement): string[] {
  return childrenOf(item, 'category').flatMap(({ attributes: { domain }, text }) => {
    const name = decodeHTMLStrict(text)
    const isNone = (domain ?? 'category') === 'category' && NO_CATEGORY.test(name.trim())
    return TAXONOMIES.has(domain) && !isNone ? [name] : []
  })
}

/** Its caption is still HTML. */
function coverOf({ fields, library, losses }: Context, html: string): Cover | null {
  const id = fields.first('_thumbnail_id')
  const attached = library.attachment(id)
  if (attached) {
    const { url, alt, caption, width, height } = attached
    return { url, alt: decodeHTMLStrict(alt), caption, width, height }
  }
  // Plugins and converters give an address instead.
  const url = /^https?:/.test(id)
    ? id
    : fields.first('fifu_image_url', '_knawatfibu_url', 'blogger_featured_image')
  if (/^https?:/.test(url)) return { url, alt: fields.first('fifu_image_alt') }
  if (!/^[1-9]\d*$/.test(id)) return null
  const shown = pictureIn(html, id)
  if (shown === null) losses.add('its feature image, which is not in the file')
  return shown
}

/** An export of posts alone may lack the attachment, but the editor marks a picture with its id. */
function pictureIn(html: string, id: string): Cover | null {
  const name = `wp-image-${id}`
  if (!html.includes(name)) return null
  const { src, alt } =
    new Markup(html).find((each) => each.name === 'img' && hasClass(each, name))?.attribs ?? {}
  return src ? { url: src, alt } : null
}
