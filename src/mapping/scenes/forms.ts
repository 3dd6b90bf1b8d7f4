// A scene is written either as a list of mappings, or as an object with `mappings` and settings of its own. These
// functions hide the difference. They import nothing, so the dashboard uses them too.

export type SceneOf<Item, Settings = object> = Item[] | (Settings & { mappings?: Item[] });

export const sceneMappings = <Item>(scene: SceneOf<Item> | undefined): Item[] =>
  Array.isArray(scene) ? scene : (scene?.mappings ?? []);

/** A scene that is written as a list has no settings. */
export const sceneSettings = <Scene extends object>(scene: Scene | undefined): Partial<Exclude<Scene, unknown[]>> =>
  scene === undefined || Array.isArray(scene) ? {} : (scene as Exclude<Scene, unknown[]>);

/** The JSON path of a scene's list of mappings. A scene that does not exist yet is taken to be a list. */
export const sceneMappingsPath = (name: string, scene: object | undefined): string[] =>
  scene === undefined || Array.isArray(scene) ? ['scenes', name] : ['scenes', name, 'mappings'];

/** A copy of a scene with other mappings, in the same form and with the same settings. */
export const withSceneMappings = <Item, Scene extends object>(
  scene: Scene,
  mappings: Item[],
): Item[] | (Omit<Exclude<Scene, unknown[]>, 'mappings'> & { mappings: Item[] }) =>
  Array.isArray(scene) ? mappings : { ...(scene as Exclude<Scene, unknown[]>), mappings };
