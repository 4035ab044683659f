import { objectOf, stringOf, type JsonObject } from '../input/json.js'
import { plainText } from '../markup/pieces.js'
import type { Findings } from './body.js'
import { hasMembersPart } from './gates.js'
import { isOn, wordOf, type Tables } from './tables.js'

/** Visitors got what precedes it of a post that was not for them. */
const PAYWALL = '<!--members-only-->'
const PUBLIC_PART = 'its public part, until you take out the rest and publish it'

/** The post's state here. One that was not there for everyone to read, in whole, is a draft. */
export function stateOf(
  row: JsonObject,
  html: string,
  tables: Tables,
  { changes, losses }: Findings,
): 'published' | 'scheduled' | 'draft' {
  const status = wordOf(row.status) || 'draft'
  const withheld = (reason: string, hadPublicPart = false): 'draft' => {
    changes.push(`${reason}, so imported as a draft`)
    if (hadPublicPart) losses.push(PUBLIC_PART)
    return 'draft'
  }

  if (status === 'draft') {
    if (hasMembersPart(html)) changes.push('has a part for members only, which publishing shows')
    return status
  }
  if (status === 'sent' || isEmailOnly(row, tables)) return withheld('was sent by e-mail only')
  if (status !== 'published' && status !== 'scheduled') return withheld('has an unknown status')
  if (tables.isPrivateSite) return withheld('was on a site protected by a password')
  const visibility = visibilityOf(row, tables)
  if (visibility !== 'public') {
    const readers = visibility === 'members' ? 'members' : 'paying members'
    return withheld(`was for ${readers} only`, hasPreview(html))
  }
  return hasMembersPart(html) ? withheld('has a part for members only', true) : status
}

function isEmailOnly(row: JsonObject, tables: Tables): boolean {
  const marks = [row.email_only, objectOf(row.posts_meta).email_only]
  return marks.some(isOn) || tables.emailOnly.has(stringOf(row.id))
}

function visibilityOf(row: JsonObject, tables: Tables): string {
  // In version 2, whose posts have no `type`, a tag kept a post for members while it said "public".
  if (row.type === undefined && tables.triesMembers) {
    const tags = tables.tagsByPost.get(stringOf(row.id)) ?? []
    if (tags.some(({ id }) => id === tables.membersTag)) return 'members'
  }
  return wordOf(row.visibility) || tables.defaultVisibility
}

function hasPreview(html: string): boolean {
  const preview = html.slice(0, Math.max(html.indexOf(PAYWALL), 0))
  return /<(?:img|iframe|audio|video)\s/.test(preview) || plainText(preview) !== ''
}
