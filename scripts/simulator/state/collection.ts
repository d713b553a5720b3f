type Owners = Array<string | null | undefined>;

export interface Listed {
  id: string;
  created: number;
}

/** The objects of one kind, oldest first, indexed by id and by the objects they belong to. */
export class Collection<T extends Listed> {
  readonly #ordered: T[] = [];
  readonly #byId = new Map<string, T>();
  readonly #byOwner = new Map<string, T[]>();
  readonly #ownersOf: (object: T) => string[];
  readonly noun: string;

  constructor(noun: string, ownersOf: (object: T) => Owners = () => []) {
    this.noun = noun;
    this.#ownersOf = (object) => ownersOf(object).filter((owner) => typeof owner === "string");
  }

  add(object: T): T {
    if (this.#byId.has(object.id)) throw new Error(`The ${this.noun} ${object.id} already exists.`);

    this.#byId.set(object.id, object);
    insertByAge(this.#ordered, object);

    for (const owner of this.#ownersOf(object)) {
      const siblings = this.#byOwner.get(owner);
      if (siblings) insertByAge(siblings, object);
      else this.#byOwner.set(owner, [object]);
    }

    return object;
  }

  remove(id: string): void {
    const object = this.find(id);
    if (!object) return;

    const indexes = this.#ownersOf(object).map((owner) => this.#byOwner.get(owner) ?? []);
    for (const list of [this.#ordered, ...indexes]) list.splice(list.lastIndexOf(object), 1);

    this.#byId.delete(id);
  }

  find(id: string | null | undefined): T | undefined {
    return id ? this.#byId.get(id) : undefined;
  }

  get(id: string): T {
    const object = this.find(id);
    if (!object) throw new Error(`The simulator has no ${this.noun} ${id}.`);

    return object;
  }

  all(): readonly T[] {
    return this.#ordered;
  }

  of(owner: string | null | undefined): readonly T[] {
    return this.#byOwner.get(owner ?? "") ?? [];
  }
}

// The clock may be set back to write history, so a new object is not always the youngest.
function insertByAge<T extends Listed>(list: T[], object: T): void {
  const elder = list.findLastIndex((other) => other.created <= object.created);

  list.splice(elder + 1, 0, object);
}
