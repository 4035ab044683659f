import { escapeText } from 'entities'
import { listOf, objectOf, stringOf, type JsonObject } from '../input/json.js'
import { attribute, figure, image, link, player } from '../markup/pieces.js'
import { PLAIN_CARDS } from './cards.js'
import { cardMarkdown, earlyMarkdown } from './markdown.js'

// The cards of Ghost's editors with all that they show, where `cards.ts` has only the gist or none.

const html = stringOf
const text = (value: unknown): string => escapeText(stringOf(value))
const wrapped = (tag: string, inside: string): string => inside && `<${tag}>${inside}</${tag}>`
const picture = (src: unknown, alt?: unknown): string => (src ? image({ src, alt }) : '')

function linked(inside: string, address: unknown): string {
  return address ? `<a${attribute('href', address)}>${inside}</a>` : inside
}

function button(isShown: unknown, address: unknown, label: unknown): string {
  return isShown && address && label ? `<p>${link(address, label)}</p>` : ''
}

type Render = (card: JsonObject) => string

/** Ghost shows nothing of a card that has none of these fields. */
function needing(fields: string[], render: Render | undefined): Render {
  return (card) =>
    render && fields.some((name) => stringOf(card[name]).trim()) ? render(card) : ''
}

export function videoFigure(card: JsonObject): string {
  const { src, width, height, loop, customThumbnailSrc, thumbnailSrc, caption } = card
  const attributes =
    attribute('poster', stringOf(customThumbnailSrc) || thumbnailSrc) +
    attribute('width', width) +
    attribute('height', height) +
    (loop ? ' loop muted' : '')
  return figure(
    player('video', [stringOf(src)], attributes),
    html(caption),
    'kg-card kg-video-card',
  )
}

export function audioFigure({ src, title, thumbnailSrc }: JsonObject): string {
  const inside = picture(thumbnailSrc) + player('audio', [stringOf(src)])
  return figure(inside, text(title), 'kg-card kg-audio-card')
}

/** `size` is in words. */
export function fileFigure({ src, fileTitle, fileName, fileCaption, size }: JsonObject): string {
  const name = fileTitle && fileName ? ` (${text(fileName)})` : ''
  return figure(
    link(src, stringOf(fileTitle) || fileName) + name,
    [text(fileCaption), text(size)].filter(Boolean).join(' · '),
    'kg-card kg-file-card',
  )
}

export const stars = (count: number): string => '★'.repeat(count).padEnd(5, '☆')

function product(card: JsonObject): string {
  const rating = Math.min(Math.max(Math.round(Number(card.productStarRating)) || 0, 0), 5)
  return wrapped(
    'div',
    picture(card.productImageSrc) +
      wrapped('h4', html(card.productTitle)) +
      (card.productRatingEnabled ? `<p>${stars(rating)}</p>` : '') +
      wrapped('div', html(card.productDescription)) +
      button(card.productButtonEnabled, card.productUrl, card.productButton),
  )
}

function bookmark({ url, metadata, caption }: JsonObject): string {
  const { title, description, publisher, author, thumbnail } = objectOf(metadata)
  const source = [text(publisher), text(author)].filter(Boolean).join(' · ')
  const inside = link(url, title) + wrapped('p', text(description)) + wrapped('p', source)
  return figure(inside + picture(thumbnail), html(caption))
}

function header(card: JsonObject): string {
  const words =
    wrapped('h2', html(card.header)) +
    wrapped('p', html(card.subheader)) +
    button(card.buttonEnabled, card.buttonUrl, card.buttonText)
  // The first version of the card keeps a picture that another style has replaced.
  const hasPicture =
    Number(card.version) >= 2 || (words !== '' && (card.style ?? 'image') === 'image')
  return wrapped('div', (hasPicture ? picture(card.backgroundImageSrc) : '') + words)
}

function photo(card: JsonObject): string {
  return linked(`${image(card).slice(0, -1)}${attribute('title', card.title)}>`, card.href)
}

const ROW_LENGTH = 3

function gallery(card: JsonObject): string {
  const pictures = listOf(card.images)
    .map(objectOf)
    .filter(({ src }) => src)
    .map(photo)
  let rows = ''
  while (pictures.length > 0) {
    // Ghost leaves no picture alone in the last row.
    const row = pictures.splice(0, pictures.length === ROW_LENGTH + 1 ? 2 : ROW_LENGTH)
    rows += `<div class="kg-gallery-row">${row.join('')}</div>`
  }
  return rows && figure(rows, html(card.caption), 'kg-card kg-gallery-card')
}

export const RICH_CARDS = new Map<string, Render>(
  Object.entries({
    image: (card) => (card.src ? figure(photo(card), html(card.caption)) : ''),
    gallery,
    markdown: (card) => cardMarkdown(stringOf(card.markdown)),
    'card-markdown': (card) => earlyMarkdown(stringOf(card.markdown)),
    code: needing(['code'], PLAIN_CARDS.get('code')),
    codeblock: needing(['code'], PLAIN_CARDS.get('codeblock')),
    button: needing(['buttonUrl'], (card) => button(true, card.buttonUrl, card.buttonText)),
    embed: needing(['html', 'url'], PLAIN_CARDS.get('embed')),
    video: needing(['src'], videoFigure),
    audio: needing(['src'], audioFigure),
    file: needing(['src'], fileFigure),
    bookmark: needing(['url'], bookmark),
    product,
    callout: (card) =>
      wrapped('aside', `${text(card.calloutEmoji)} ${html(card.calloutText)}`.trim()),
    header,
    'call-to-action': (card) =>
      wrapped(
        'aside',
        (card.hasSponsorLabel ? wrapped('div', html(card.sponsorLabel)) : '') +
          picture(card.imageUrl) +
          wrapped('div', html(card.textValue)) +
          button(card.showButton, card.buttonUrl, card.buttonText),
      ),
    'before-after': (card) =>
      figure(
        picture(objectOf(card.beforeImage).src) + picture(objectOf(card.afterImage).src),
        html(card.caption),
      ),
    signup: () => '',
  } satisfies Record<string, Render>),
)
