// The stream generator: builds transport streams for the demo broadcast and for tests.

export * from './applications.ts'
export * from './clips.ts'
export * from './components.ts'
export * from './descriptors.ts'
export * from './eit.ts'
export * from './fields.ts'
export * from './multiplex.ts'
export * from './packetiser.ts'
export * from './pes.ts'
export * from './scrambling.ts'
export * from './sections.ts'
export * from './tables.ts'
