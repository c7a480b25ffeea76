declare function check(flintframe: object, testing: object): Promise<void>;
export = check;
