import { decodeHTMLStrict } from 'entities'
import type { ForeignMeta } from '../foreign/records.js'
import type { Fields } from './fields.js'

// The fields of Yoast, Rank Math, All in One SEO, SEOPress, Genesis and Jetpack.
const list = (names: string): string[] => names.split(/\s+/)
const TITLES = list(`_yoast_wpseo_title rank_math_title _aioseo_title _aioseop_title
  _seopress_titles_title _genesis_title jetpack_seo_html_title`)
const DESCRIPTIONS = list(`_yoast_wpseo_metadesc rank_math_description _aioseo_description
  _aioseop_description _seopress_titles_desc _genesis_description advanced_seo_description`)
const CANONICALS = list(`_yoast_wpseo_canonical rank_math_canonical_url _aioseop_custom_link
  _seopress_robots_canonical _genesis_canonical_uri`)

const VARIABLE =
  /%%(\w+)%%|%([a-z][a-z_]{2,})(?:\([^%()]{0,80}\))?%|#((?:post|site|author|current|taxonomy)_(?:title|excerpt(?:_only)?|content|description|link|url|bio|(?:first_|last_)?name|date|day|month|year)|(?:custom_field|tax_name)-[\w-]+|separator_sa|tagline)\b/g

/** What the plugins' variables stand for. */
export interface Subject {
  title: string
  excerpt: string
  site: string
}

function filled(template: string, { title, excerpt, site }: Subject): string {
  const text = decodeHTMLStrict(template).replace(VARIABLE, (_all, ...groups: unknown[]) => {
    const name = String(groups[0] ?? groups[1] ?? groups[2])
    if (/^(?:(?:post|page|seo)_)?title$/.test(name)) return title
    if (/^(?:post_)?excerpt/.test(name)) return excerpt
    if (/^(?:site|blog)_?(?:name|title)$/.test(name)) return site
    return /^sep(?:arator_sa)?$/.test(name) ? '-' : ''
  })
  return text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/(?<= )(?:- )+(?=-(?: |$))/g, '')
    .replace(/^- | -$/g, '')
}

export function seoOf(fields: Fields, subject: Subject): Omit<ForeignMeta, 'featured'> {
  return {
    seoTitle: filled(fields.first(...TITLES), subject),
    seoDescription: filled(fields.first(...DESCRIPTIONS), subject),
    canonicalUrl: fields.first(...CANONICALS),
  }
}
