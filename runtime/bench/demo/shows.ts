// The demo's invented programmes.

export type Theme = 'general' | 'factual' | 'news' | 'sport' | 'films' | 'children' | 'music'

/** Lengths are whole quarter hours. Genres are the content nibbles of EN 300 468 §6.2.9. */
type Show = [title: string, minutes: number, genre: number, summary: string]

export const SHOWS: Record<Theme, [Show, ...Show[]]> = {
  general: [
    ['Harbour Lights', 30, 0x15, 'A stranger steps off the last ferry, and the whole quay has a theory.'],
    ['The Long Table', 60, 0xa5, 'Six home cooks must feed a village from one market stall.'],
    ['Second Guess', 45, 0x31, 'The quiz in which the first answer never counts.'],
    ['Saltmarsh', 60, 0x11, 'The tide uncovers a boat that was reported sunk twenty years ago.'],
    ['Upstairs Flat', 30, 0x14, 'A borrowed ladder sets off a feud between two floors.'],
    ['Small Gardens', 45, 0xa7, 'A shaded yard becomes an orchard in pots.'],
    ['The Sofa Hour', 60, 0x33, 'Conversation, live music and a look at the week ahead.'],
  ],
  factual: [
    ['Rivers from Above', 60, 0x91, 'From a glacier to the sea, following one river through four seasons.'],
    ['How Signals Travel', 30, 0x92, 'Why a few metal rods on a roof can pull pictures out of the air.'],
    ['The Night Forest', 45, 0x91, 'Low-light cameras follow owls, moths and martens until dawn.'],
    ['Slow Train North', 60, 0x94, 'Nine hundred miles by branch line, stopping everywhere.'],
    ['Made by Hand', 30, 0xa2, 'A bell foundry casts its largest order in a century.'],
    ['Under the Ice', 60, 0x91, 'Divers find a garden of sponges beneath the polar winter.'],
  ],
  news: [
    ['The Bulletin', 30, 0x21, 'The latest national and international news.'],
    ['Weather Watch', 15, 0x21, 'The forecast for land and sea, and the outlook for the week.'],
    ['Market Report', 30, 0x82, 'Business news and what it means for prices, pay and jobs.'],
    ['Both Sides', 60, 0x24, 'Two guests, one question and time enough to answer it.'],
    ['World Desk', 45, 0x22, 'Correspondents tell the stories behind the headlines.'],
  ],
  sport: [
    ['Live Football', 120, 0x43, 'Northquay Rovers meet Saltmarsh Town for a place in the final.'],
    ['The Scoreboard', 30, 0x42, 'Results, tables and the best of the action.'],
    ['Coastal Cycling Tour', 90, 0x40, 'A hilly stage ends with a sprint along the sea wall.'],
    ['Indoor Athletics', 60, 0x46, 'Finals of the hurdles, the high jump and the relay.'],
    ['Match Point', 60, 0x44, 'Highlights of the tennis quarter-finals.'],
  ],
  films: [
    ['The Last Lighthouse', 120, 0x10, 'A keeper refuses to leave on the night her lamp is to be automated.'],
    ['Orbit of Glass', 105, 0x13, 'A repair crew wakes to find their station circling the wrong planet.'],
    ['Two Tickets to Nowhere', 90, 0x14, 'Rival salesmen are booked into the same sleeping car.'],
    ['A Winter in the Café', 105, 0x16, 'Notes left in a library book lead to a table for two.'],
    ['The Copper Key', 90, 0x11, 'A retired locksmith recognises her own work at a crime scene.'],
  ],
  children: [
    ['Puddle Patrol', 15, 0x55, 'The ducklings build a bridge for a snail in a hurry.'],
    ['Cardboard Castle', 30, 0x52, 'Things to make from whatever is in the recycling.'],
    ['Why Is That?', 30, 0x54, 'Kitchen experiments answer questions sent in by viewers.'],
    ['Robot Next Door', 30, 0x55, 'A robot takes the school sports day much too seriously.'],
    ['Story Tent', 15, 0x51, 'A picture book, read aloud.'],
  ],
  music: [
    ['The Long Player', 60, 0x61, 'One album from start to finish, and the story of its making.'],
    ['Concert Hall', 120, 0x62, 'A chamber orchestra plays serenades for strings.'],
    ['Blue Corner', 90, 0x64, 'New jazz and old favourites.'],
    ['Fiddle and Drum', 60, 0x63, 'Folk music from the festival tents.'],
    ['Your Requests', 90, 0x60, 'Listeners choose every track.'],
  ],
}
