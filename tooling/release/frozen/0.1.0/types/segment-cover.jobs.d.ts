declare const jobs: readonly {
    readonly name: string;
}[];
export { jobs };
