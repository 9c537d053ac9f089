# GAP's side of the comparisons.

# Prints the value of task(), then the microseconds that it took.
PrintTimed := function(task)
    local start, answer;
    start := NanosecondsSinceEpoch();
    answer := task();
    Print(answer, " ", QuoInt(NanosecondsSinceEpoch() - start, 1000), "\n");
end;

# Breadth-first search in a free group. A word's key in the hash table is a number that spells it.
BallSize := function(free, radius)
    local steps, base, seen, sphere, next, size, distance, element, step, product, key, letter;
    steps := Concatenation(List(GeneratorsOfGroup(free), x -> [x, x^-1]));
    base := Length(steps) + 1;
    seen := SparseHashTable(IdFunc);
    AddHashEntry(seen, 0, true);
    sphere := [One(free)];
    size := 1;
    for distance in [1 .. radius] do
        next := [];
        for element in sphere do
            for step in steps do
                product := element * step;
                key := 0;
                for letter in LetterRepAssocWord(product) do
                    key := key * base + letter mod base;
                od;
                if GetHashEntry(seen, key) = fail then
                    AddHashEntry(seen, key, true);
                    Add(next, product);
                fi;
            od;
        od;
        sphere := next;
        size := size + Length(sphere);
    od;
    return size;
end;

# The number of cosets of the trivial subgroup. A relator is a string such as "a^2*b^-1".
CosetCount := function(names, relators)
    local generators, power, word;
    generators := GeneratorsOfGroup(FreeGroup(names));
    power := parts -> generators[Position(names, parts[1])] ^ Product(List(parts{[2 .. Length(parts)]}, Int));
    word := text -> Product(SplitString(text, "*"), part -> power(SplitString(part, "^")));
    return IndexCosetTab(CosetTableFromGensAndRels(generators, List(relators, word), [] : max := 10^8));
end;
