export { searchPlugin } from './plugin.js'
export { rehearse } from './rehearsal.js'
export { createSearchService, type SearchService } from './service.js'
