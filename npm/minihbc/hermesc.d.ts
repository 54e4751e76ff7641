/** The path to give a tool that asks for `hermesc`'s. */
declare const hermescPath: string;
export = hermescPath;
