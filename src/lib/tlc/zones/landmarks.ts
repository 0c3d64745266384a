// Well-known places. Each zone is the one whose TLC shape holds the point, so names work without the shapes.

export interface Landmark {
  /** The full name, then the short ones. */
  names: string[];
  zone: number;
  latitude: number;
  longitude: number;
  /** The borough of this end of a bridge. The end that is listed first is taken unless the other is named. */
  end?: string;
}

const ROWS: [names: string, zone: number, latitude: number, longitude: number, end?: string][] = [
  // Stations and terminals
  ['Grand Central Terminal, Grand Central, Grand Central Station', 162, 40.7527, -73.9772],
  ['Penn Station, Pennsylvania Station, NY Penn', 186, 40.7506, -73.9935],
  ['Moynihan Train Hall', 68, 40.7511, -73.9954],
  ['Port Authority Bus Terminal, Port Authority, PABT', 48, 40.757, -73.991],
  ['Atlantic Terminal', 97, 40.6845, -73.9768],
  ['Jamaica Station', 130, 40.6996, -73.8082],
  ['Harlem-125th Street Station', 74, 40.8051, -73.939],
  ['Staten Island Ferry, Whitehall Terminal, South Ferry', 88, 40.7014, -74.0131],
  ['St. George Terminal', 206, 40.6434, -74.0741],
  ['Manhattan Cruise Terminal', 50, 40.7672, -73.9963],
  ['Brooklyn Cruise Terminal', 195, 40.6826, -74.0138],
  // Bridges
  ['Brooklyn Bridge', 231, 40.7125, -74.005, 'Manhattan'],
  ['Brooklyn Bridge', 65, 40.6997, -73.9883, 'Brooklyn'],
  ['Manhattan Bridge', 148, 40.7154, -73.9953, 'Manhattan'],
  ['Manhattan Bridge', 66, 40.699, -73.986, 'Brooklyn'],
  ['Williamsburg Bridge', 232, 40.7178, -73.9855, 'Manhattan'],
  ['Williamsburg Bridge', 256, 40.7107, -73.961, 'Brooklyn'],
  ['Queensboro Bridge, 59th Street Bridge, Ed Koch Bridge', 141, 40.7605, -73.963, 'Manhattan'],
  ['Queensboro Bridge, 59th Street Bridge, Ed Koch Bridge', 146, 40.7515, -73.9405, 'Queens'],
  ['George Washington Bridge, GWB, GW Bridge', 244, 40.8492, -73.942, 'Manhattan'],
  ['Verrazzano-Narrows Bridge, Verrazzano Bridge, Verrazano Bridge, Verrazano', 14, 40.6115, -74.0345, 'Brooklyn'],
  ['Verrazzano-Narrows Bridge, Verrazzano Bridge, Verrazano Bridge, Verrazano', 6, 40.6025, -74.06, 'Staten Island'],
  // Museums
  ['Metropolitan Museum of Art, Met, Met Museum', 43, 40.7794, -73.9632],
  ['Museum of Modern Art, MoMA', 161, 40.7614, -73.9776],
  ['American Museum of Natural History, AMNH, Natural History Museum', 239, 40.7813, -73.974],
  ['Guggenheim Museum', 236, 40.783, -73.959],
  ['Whitney Museum', 158, 40.7396, -74.0089],
  ['Intrepid Museum', 50, 40.7645, -73.9985],
  ['9/11 Memorial, 9/11 Museum, 911 Memorial, Ground Zero', 261, 40.7115, -74.0134],
  ['Met Cloisters, Cloisters', 243, 40.8649, -73.9317],
  ['Brooklyn Museum', 190, 40.6712, -73.9636],
  ['Museum of the Moving Image', 7, 40.7563, -73.9239],
  // Stadiums and halls
  ['Madison Square Garden, MSG', 186, 40.7505, -73.9934],
  ['Yankee Stadium, Yankees', 247, 40.8296, -73.9262],
  ['Citi Field, Mets', 93, 40.7571, -73.8458],
  ['Barclays Center', 181, 40.6826, -73.9754],
  ['Arthur Ashe Stadium, US Open, National Tennis Center', 93, 40.7499, -73.847],
  ['Lincoln Center, Metropolitan Opera, Met Opera', 142, 40.7725, -73.9835],
  ['Carnegie Hall', 163, 40.7651, -73.9799],
  ['Radio City Music Hall, Radio City', 161, 40.76, -73.98],
  ['Apollo Theater', 41, 40.81, -73.9501],
  ['Javits Center', 246, 40.7577, -74.0022],
  ['Brooklyn Academy of Music, BAM', 97, 40.6865, -73.9777],
  // Sights, squares and parks
  ['Empire State Building', 164, 40.7484, -73.9857],
  ['Chrysler Building', 162, 40.7516, -73.9755],
  ['Rockefeller Center, 30 Rock, Top of the Rock', 161, 40.7587, -73.9787],
  ['One World Trade Center, WTC, Freedom Tower, Oculus', 261, 40.7127, -74.0134],
  ['Wall Street, Wall St, New York Stock Exchange, NYSE', 87, 40.7069, -74.011],
  ['City Hall', 231, 40.7128, -74.006],
  ['United Nations, UN Headquarters', 233, 40.7495, -73.968],
  ["St. Patrick's Cathedral", 161, 40.7585, -73.976],
  ['Statue of Liberty ferry, Statue of Liberty', 12, 40.7033, -74.0166],
  ['Times Square', 230, 40.758, -73.9855],
  ['Bryant Park, New York Public Library', 164, 40.7536, -73.9832],
  ['Washington Square Park, Washington Square', 114, 40.7312, -73.9971],
  ['Columbus Circle', 142, 40.7684, -73.9828],
  ['Chelsea Market', 68, 40.7424, -74.0061],
  ['Brooklyn Bridge Park', 33, 40.701, -73.9966],
  ['Brooklyn Botanic Garden', 190, 40.668, -73.9632],
  ['New York Botanical Garden, NYBG', 31, 40.8623, -73.88],
  ['Bronx Zoo', 31, 40.8506, -73.877],
  // Colleges and hospitals
  ['Columbia University', 166, 40.8075, -73.9626],
  ['New York University, NYU', 114, 40.7293, -73.9972],
  ['Queens College', 135, 40.7367, -73.8203],
  ['Brooklyn College', 89, 40.631, -73.9525],
  ['Mount Sinai Hospital', 75, 40.79, -73.9526],
  ['Bellevue Hospital', 137, 40.7392, -73.9754],
];

export const LANDMARKS: readonly Landmark[] = ROWS.map(([names, zone, latitude, longitude, end]) => ({
  names: names.split(', '),
  zone,
  latitude,
  longitude,
  end,
}));
