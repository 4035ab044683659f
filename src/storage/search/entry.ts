import { isPlain, RENDERER_VERSION } from '../../rendering/index.js'
import type { BodyTerms, Written } from '../../text/search/body.js'
import { termsOfHeading, type Heading } from '../../text/search/heading.js'
import { lexiconOf } from '../../text/search/lexicon.js'
import { writeOutline } from '../../text/search/outline.js'
import { sketchOf } from '../../text/search/sketch.js'

/**
 * Raised whenever stored terms would change. Entries are then made again in the background. If queries
 * ask for the new terms, a migration must make them, or older posts would be missed meanwhile.
 */
const TERMS_VERSION = 6

/** What is kept of a post beside its terms: to rank it, to make sure of a phrase, and for snippets. */
interface Kept extends Omit<BodyTerms, 'terms'>, Pick<Heading, 'title'> {
  outline: string
  /** Of the title and tags, if the text has a sketch. */
  headingSketch: string | null
}

/** What the search index holds of a post. The migration writes these too. */
export interface Entry {
  postId: string
  sortAt: number
  /** Whether ranked search finds it, once its time has come. */
  published: boolean
  madeWith: string
  /** Between spaces. */
  terms: string
  /** The length of the visible text. */
  size: number
  /** Absent for a short note without markup, which is its own visible text. */
  body: Kept | undefined
}

export interface Indexed extends Heading, Written {
  id: string
}

export const indexedWith = (stemmer: string): string =>
  `${TERMS_VERSION}.${RENDERER_VERSION}.${stemmer}`

function keptOf(post: Heading, { counts, sketch, visible }: BodyTerms, stemmer: string): Kept {
  const { title, tags } = post
  const lexicon = lexiconOf(stemmer)
  const heading = [title ?? '', ...tags].join(' ')
  const headingSketch = sketch === null ? null : sketchOf(lexicon.chunksOf(heading), lexicon)
  const outline = writeOutline(post, lexicon)
  return { title, outline, counts, headingSketch, sketch, visible }
}

export function entryOf(post: Indexed, sortAt: number, body: BodyTerms, stemmer: string): Entry {
  const { format, text, contents } = post
  const isOwnText = contents === null && isPlain({ format, body: text ?? '', summary: null })
  return {
    postId: post.id,
    sortAt,
    published: post.status === 'published',
    madeWith: indexedWith(stemmer),
    terms: `${termsOfHeading(post, stemmer)} ${body.terms}`.trim(),
    size: body.visible.length,
    body: isOwnText ? undefined : keptOf(post, body, stemmer),
  }
}
