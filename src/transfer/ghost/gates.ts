// Ghost's HTML holds the cards that only members get, between comments that it reads on each visit.

const OPENING = /<!--\s*kg-gated-block:begin(?![^>]{0,200}nonMember:["']?true)[^>]{0,200}>?/
const BLOCK = new RegExp(`${OPENING.source}([^]*?)(<!--kg-gated-block:end-->|$)`, 'g')

/** An appeal to members, and the player of a member's own podcast feed. */
const SIDE_CARD = /^\s*<(?:div class="kg-card kg-cta-card|iframe [^<>]*data-kg-transistor-embed)/

export const MEMBERS_CARD = 'a card that only members saw'

/** Leaves out the members' cards that are not worth withholding a public post for. */
export function withoutSideCards(html: string): string {
  return html.replace(BLOCK, (block, inside: string, end: string) =>
    end !== '' && SIDE_CARD.test(inside) ? '' : block,
  )
}

/** Whether a part for members is left in a body that is without its side cards. */
export function hasMembersPart(html: string): boolean {
  return OPENING.test(html)
}
