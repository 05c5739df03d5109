//! The grammar of random ontologies, in parts that add up to each logic.
//!
//! All is within OWL 2 DL by construction: `:r` and `:s` stay simple, and a role is only ever implied by itself or by
//! those before it in the order `:r` and `:s`, `:t`, `:u`.

/// A symbol, a weight, and a template in which `$` and a letter stand for a symbol. The main symbols are
/// - axioms: `X` and the facts `F`, which serve as questions too; `O` only in the ontology; `Q` only as a question;
/// - concepts: `C` any, `L` on the left, `H` on the right, `l` at the depth limit, `A` a name, `K` on data;
/// - `Y` a name that other axioms seldom test for, so that the reasoner can leave its disjunctions open;
/// - roles: `R` any, `S` simple, `s` a simple name, `T` and `U` the other two; `P` an attribute;
/// - `I` an individual, `N` a number, `D` a data range, `G` a flat one, `V` a literal, `J` an integer.
pub(crate) type Rule = (char, usize, &'static str);

pub(crate) const BASE: &[Rule] = &[
    ('X', 24, "SubClassOf($A $H)"),
    ('X', 14, "SubClassOf($L $H)"),
    ('X', 8, "SubClassOf($L $A)"),
    ('X', 10, "EquivalentClasses($A $C)"),
    ('X', 1, "EquivalentClasses($A $C $C)"),
    ('X', 1, "SubClassOf(owl:Thing $H)"),
    ('X', 2, "DisjointClasses($A $L)"),
    ('X', 1, "DisjointClasses($A $L $L)"),
    ('X', 3, "ObjectPropertyDomain($R $H)"),
    ('X', 4, "ObjectPropertyRange($R $H)"),
    ('F', 8, "ClassAssertion($H $I)"),
    ('F', 7, "ObjectPropertyAssertion($R $I $I)"),
    ('Q', 15, "SubClassOf(ObjectIntersectionOf($A $C) $C)"),
    ('C', 6, "$A"),
    ('C', 6, "ObjectIntersectionOf($C $C)"),
    ('C', 1, "ObjectIntersectionOf($C $C $C)"),
    ('C', 12, "ObjectSomeValuesFrom($R $C)"),
    ('L', 12, "$C"),
    ('H', 24, "$C"),
    ('H', 1, "owl:Nothing"),
    ('l', 16, "$A"),
    ('l', 3, "owl:Thing"),
    ('R', 8, "$S"),
    ('S', 6, "$s"),
    ('T', 6, ":t"),
    ('U', 6, ":u"),
];

pub(crate) const BOOLEAN: &[Rule] = &[
    ('X', 2, "DisjointUnion($A $C $C)"),
    ('X', 1, "EquivalentClasses($C $C)"),
    ('X', 7, "EquivalentClasses($Y $C)"),
    ('X', 2, "SubClassOf($L ObjectUnionOf($Y $H))"),
    ('X', 1, "SubClassOf($Y $H)"),
    ('X', 1, "SubClassOf(ObjectSomeValuesFrom($R $Y) $A)"),
    ('H', 1, "$Y"),
    ('Y', 1, ":Y"),
    ('Y', 1, ":Z"),
    ('C', 8, "ObjectUnionOf($C $C)"),
    ('C', 1, "ObjectUnionOf($C $C $C)"),
    ('C', 5, "ObjectComplementOf($C)"),
    ('C', 10, "ObjectAllValuesFrom($R $C)"),
    ('l', 6, "ObjectComplementOf($A)"),
    ('l', 1, "owl:Nothing"),
];

pub(crate) const HIERARCHY: &[Rule] = &[
    ('X', 4, "SubObjectPropertyOf($S $R)"),
    ('X', 2, "SubObjectPropertyOf($S $T)"),
    ('X', 1, "SubObjectPropertyOf($T $U)"),
    ('X', 1, "EquivalentObjectProperties($S $S)"),
    ('X', 5, "TransitiveObjectProperty($T)"),
    ('X', 1, "TransitiveObjectProperty($U)"),
    ('Q', 3, "SubObjectPropertyOf($R $R)"),
    ('Q', 2, "TransitiveObjectProperty($R)"),
    ('R', 4, "$T"),
    ('R', 1, "$U"),
];

pub(crate) const CHAINS: &[Rule] = &[
    ('X', 3, "SubObjectPropertyOf(ObjectPropertyChain($S $S) $T)"),
    ('X', 3, "SubObjectPropertyOf(ObjectPropertyChain(:t $S) :t)"),
    ('X', 3, "SubObjectPropertyOf(ObjectPropertyChain($S :t) :t)"),
    ('X', 1, "SubObjectPropertyOf(ObjectPropertyChain($S $S $S) $T)"),
    ('X', 1, "SubObjectPropertyOf(ObjectPropertyChain(:t :t) :t)"),
    ('X', 1, "SubObjectPropertyOf(ObjectPropertyChain($T $S) $U)"),
    ('X', 1, "SubObjectPropertyOf(ObjectPropertyChain($S $T $S) $U)"),
    ('X', 1, "SubObjectPropertyOf(ObjectPropertyChain($T :u) :u)"),
    ('X', 1, "ReflexiveObjectProperty($R)"),
    ('Q', 4, "SubObjectPropertyOf(ObjectPropertyChain($R $R) $R)"),
    ('C', 3, "ObjectSomeValuesFrom($R ObjectSomeValuesFrom($R $C))"),
];

pub(crate) const INVERSES: &[Rule] = &[
    ('X', 2, "InverseObjectProperties($S $S)"),
    ('X', 2, "SymmetricObjectProperty($R)"),
    ('X', 4, "FunctionalObjectProperty($S)"),
    ('X', 2, "InverseFunctionalObjectProperty($S)"),
    ('F', 1, "SameIndividual($I $I)"),
    ('F', 2, "DifferentIndividuals(:a :b)"),
    ('F', 1, "DifferentIndividuals(:a :b :c)"),
    ('S', 4, "ObjectInverseOf($s)"),
    ('T', 3, "ObjectInverseOf(:t)"),
    ('U', 3, "ObjectInverseOf(:u)"),
];

pub(crate) const HORN: &[Rule] = &[
    ('L', 2, "ObjectUnionOf($L $L)"),
    ('H', 12, "ObjectAllValuesFrom($R $H)"),
    ('H', 6, "ObjectSomeValuesFrom($R $H)"),
    ('H', 4, "ObjectIntersectionOf($H $H)"),
    ('H', 4, "ObjectMaxCardinality(1 $S $l)"),
    ('H', 1, "ObjectMinCardinality(2 $S $H)"),
    ('H', 2, "ObjectComplementOf($L)"),
];

pub(crate) const COUNTING: &[Rule] = &[
    ('C', 14, "Object$BCardinality($N $S $C)"),
    ('B', 4, "Min"),
    ('B', 5, "Max"),
    ('B', 1, "Exact"),
    ('N', 1, "0"),
    ('N', 7, "1"),
    ('N', 6, "2"),
    ('N', 2, "3"),
];

pub(crate) const NOMINALS: &[Rule] = &[
    ('C', 3, "ObjectOneOf($I)"),
    ('C', 2, "ObjectOneOf($I $I)"),
    ('C', 3, "ObjectHasValue($R $I)"),
    ('l', 3, "ObjectOneOf($I)"),
    ('O', 1, "UniqueNames()"),
    ('O', 1, "ClassAssertion($C _:x) ObjectPropertyAssertion($R $I _:x)"),
];

/// These bound the number of a nominal's neighbours, which forces a tableau to name them.
pub(crate) const NOMINALS_WITH_COUNTING: &[Rule] = &[
    ('O', 7, "SubClassOf($A ObjectHasValue(:r :a)) ClassAssertion(ObjectMaxCardinality($N ObjectInverseOf(:r) $l) :a)"),
    (
        'O',
        2,
        "SubClassOf(owl:Thing ObjectHasValue(:s :a)) ClassAssertion(Object$BCardinality($N ObjectInverseOf(:s) $l) :a)",
    ),
    ('O', 6, "SubClassOf(:A ObjectSomeValuesFrom($R ObjectIntersectionOf(:A $C)))"),
    ('O', 3, "SubClassOf($A ObjectOneOf($I $I))"),
];

pub(crate) const RICH_ROLES: &[Rule] = &[
    ('X', 2, "DisjointObjectProperties(:r ObjectInverseOf(:s))"),
    ('X', 2, "DisjointObjectProperties(:r :s)"),
    ('X', 2, "IrreflexiveObjectProperty($S)"),
    ('X', 2, "AsymmetricObjectProperty($S)"),
    ('X', 1, "$Z"),
    ('Z', 1, "SubObjectPropertyOf($R owl:bottomObjectProperty)"),
    ('Z', 1, "SubObjectPropertyOf($R owl:topObjectProperty)"),
    ('Z', 1, "SubObjectPropertyOf(owl:topObjectProperty $U)"),
    ('F', 2, "NegativeObjectPropertyAssertion($R $I $I)"),
    ('C', 4, "ObjectHasSelf($S)"),
    ('C', 1, "Object$WValuesFrom($E $C)"),
    ('W', 1, "Some"),
    ('W', 1, "All"),
    ('E', 4, "owl:topObjectProperty"),
    ('E', 1, "owl:bottomObjectProperty"),
];

pub(crate) const DATA: &[Rule] = &[
    ('X', 5, "SubDataPropertyOf($P $P)"),
    ('X', 1, "SubDataPropertyOf($P owl:topDataProperty)"),
    ('X', 1, "SubDataPropertyOf(:q owl:bottomDataProperty)"),
    ('X', 1, "EquivalentDataProperties(:p :q)"),
    ('X', 5, "DisjointDataProperties(:p :q)"),
    ('X', 4, "DataPropertyDomain($P $C)"),
    ('X', 10, "DataPropertyRange($P $D)"),
    ('X', 7, "FunctionalDataProperty($P)"),
    ('X', 6, "HasKey($l () ($P))"),
    ('X', 3, "HasKey($C ($S) ())"),
    ('X', 1, "HasKey($l ($S) ($P))"),
    ('F', 12, "DataPropertyAssertion($P $I $V)"),
    ('F', 3, "NegativeDataPropertyAssertion($P $I $V)"),
    ('C', 40, "$K"),
    ('l', 10, "$K"),
    ('K', 6, "Data$WValuesFrom($P $D)"),
    ('K', 5, "Data$BCardinality($N $P $D)"),
    ('K', 2, "DataHasValue($P $V)"),
    ('P', 3, ":p"),
    ('P', 2, ":q"),
    ('D', 12, "$G"),
    ('D', 1, ":T"),
    ('D', 2, "DataComplementOf($D)"),
    ('D', 1, "DataIntersectionOf($D $D)"),
    ('D', 1, "DataUnionOf($D $D)"),
    ('G', 4, "rdfs:Literal"),
    ('G', 2, "xsd:integer"),
    ('G', 1, "xsd:decimal"),
    ('G', 1, "xsd:positiveInteger"),
    ('G', 1, "xsd:string"),
    ('G', 3, "xsd:boolean"),
    ('G', 1, "DataOneOf($V)"),
    ('G', 3, "DataOneOf($V $V)"),
    ('G', 5, "DatatypeRestriction(xsd:integer xsd:minInclusive $J xsd:maxInclusive \"2\"^^xsd:integer)"),
    ('G', 2, "DatatypeRestriction(xsd:integer xsd:minExclusive $J)"),
    ('G', 2, "DatatypeRestriction(xsd:nonNegativeInteger xsd:maxExclusive $J)"),
    ('G', 1, "DatatypeRestriction(xsd:decimal xsd:minInclusive $J xsd:maxInclusive $J)"),
    ('G', 1, "DatatypeRestriction(xsd:string xsd:maxLength \"0\"^^xsd:integer)"),
    ('V', 10, "$J"),
    ('V', 1, "\"1\"^^xsd:int"),
    ('V', 1, "\"2.0\"^^xsd:decimal"),
    ('V', 1, "\"1.5\"^^xsd:decimal"),
    ('V', 1, "\"1\"^^xsd:double"),
    ('V', 2, "\"true\"^^xsd:boolean"),
    ('V', 1, "\"false\"^^xsd:boolean"),
    ('V', 1, "\"\""),
    ('V', 1, "\"a\"@en"),
    ('J', 1, "\"0\"^^xsd:integer"),
    ('J', 2, "\"1\"^^xsd:integer"),
    ('J', 1, "\"2\"^^xsd:integer"),
];

/// Parts and wholes by `:t` and its inverse, with definitions that push markers both ways.
pub(crate) const ANATOMY: &[Rule] = &[
    ('X', 30, "SubClassOf($A ObjectSomeValuesFrom($R $A))"),
    ('X', 10, "SubClassOf($A $A)"),
    ('X', 20, "EquivalentClasses($A ObjectIntersectionOf($A ObjectSomeValuesFrom($R $A)))"),
    ('X', 2, "DisjointClasses($A $A)"),
    ('X', 2, "DisjointClasses(ObjectSomeValuesFrom(:t $A) ObjectSomeValuesFrom(:t $A))"),
    ('X', 3, "SubClassOf($A ObjectUnionOf($C $C))"),
    ('X', 2, "EquivalentClasses(ObjectSomeValuesFrom(:t $A) ObjectUnionOf($C $C))"),
    ('X', 3, "SubClassOf($A ObjectAllValuesFrom($R $C))"),
    ('X', 4, "SubClassOf($A Object$BCardinality($N $S $A))"),
    ('X', 2, "ObjectPropertyRange($R $C)"),
    ('X', 1, "FunctionalObjectProperty($S)"),
    ('O', 8, "TransitiveObjectProperty(:t)"),
    ('X', 3, "SubObjectPropertyOf($S :t)"),
    ('X', 2, "SubObjectPropertyOf(ObjectPropertyChain(:u :t) :u)"),
    ('X', 1, "SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:t) :t) :u)"),
    ('F', 2, "ClassAssertion($C $I)"),
    ('Q', 60, "SubClassOf(ObjectIntersectionOf($A $C) $C)"),
    ('C', 2, "$A"),
    ('C', 3, "ObjectSomeValuesFrom($R $A)"),
    ('l', 1, "$A"),
    ('R', 6, ":t"),
    ('R', 5, "ObjectInverseOf(:t)"),
    ('R', 1, ":u"),
    ('R', 4, "$S"),
    ('S', 2, "$s"),
    ('S', 1, "ObjectInverseOf($s)"),
    ('B', 1, "Max"),
    ('B', 1, "Exact"),
    ('N', 2, "1"),
    ('N', 1, "2"),
];

/// Mostly facts, under a light terminology.
pub(crate) const RECORDS: &[Rule] = &[
    ('O', 70, "ClassAssertion($A $I)"),
    ('O', 110, "ObjectPropertyAssertion($R $I $I)"),
    ('O', 20, "DataPropertyAssertion(:p $I $J)"),
    ('O', 3, "SameIndividual($I $I)"),
    ('X', 4, "SubClassOf($A ObjectUnionOf($A $H))"),
    ('X', 3, "SubClassOf(DataHasValue(:p $J) $A)"),
    ('X', 3, "SubClassOf($A ObjectHasValue($R $I))"),
    ('X', 1, "FunctionalDataProperty(:p)"),
    ('J', 1, "\"0\"^^xsd:integer"),
    ('J', 1, "\"1\"^^xsd:integer"),
];

/// Concepts that point to individuals, as a wine does to its colour, and facts about those.
pub(crate) const CATALOGUE: &[Rule] = &[
    ('X', 30, "SubClassOf($A ObjectHasValue($R $I))"),
    ('X', 10, "SubClassOf($A ObjectSomeValuesFrom($R $A))"),
    ('X', 6, "SubClassOf($A $A)"),
    ('X', 14, "EquivalentClasses($A ObjectSomeValuesFrom($R $C))"),
    ('X', 8, "SubClassOf(ObjectSomeValuesFrom($R $C) $A)"),
    ('X', 6, "SubClassOf($A ObjectAllValuesFrom($R $C))"),
    ('X', 5, "SubClassOf($A ObjectUnionOf($C $C))"),
    ('X', 4, "SubClassOf($A ObjectMaxCardinality(1 $S owl:Thing))"),
    ('X', 2, "EquivalentClasses($A ObjectMinCardinality(2 $S owl:Thing))"),
    ('X', 3, "DisjointClasses($A $A)"),
    ('X', 3, "ObjectPropertyRange($R $C)"),
    ('X', 2, "FunctionalObjectProperty($S)"),
    ('X', 2, "SubObjectPropertyOf($S :t)"),
    ('X', 1, "SubObjectPropertyOf($S $S)"),
    ('X', 1, "DisjointObjectProperties(:r :s)"),
    ('O', 2, "TransitiveObjectProperty(:t)"),
    ('O', 22, "ClassAssertion($C $I)"),
    ('O', 10, "ObjectPropertyAssertion($R $I $I)"),
    ('O', 6, "DifferentIndividuals($I $I)"),
    ('O', 1, "SameIndividual($I $I)"),
    ('Q', 40, "SubClassOf($A $C)"),
    ('C', 12, "$A"),
    ('C', 2, "ObjectOneOf($I)"),
    ('C', 2, "ObjectOneOf($I $I)"),
    ('C', 2, "ObjectHasValue($R $I)"),
    ('C', 2, "ObjectSomeValuesFrom($R $A)"),
    ('C', 1, "ObjectUnionOf($A $A)"),
    ('C', 1, "ObjectComplementOf($A)"),
    ('l', 1, "$A"),
    ('R', 4, "$S"),
    ('R', 1, ":t"),
    ('S', 6, "$s"),
    ('S', 1, "ObjectInverseOf($s)"),
];

pub(crate) const TERMINOLOGIES: &[Rule] = &[
    ('O', 1, "EquivalentClasses(:E $C)"),
    ('O', 1, "SubClassOf(:F $C)"),
    ('Q', 8, "SubClassOf(ObjectIntersectionOf($C $C $C) $C)"),
    ('Q', 1, "EquivalentClasses($C $C)"),
    ('Q', 1, "DisjointClasses($C $C)"),
    ('C', 4, "$l"),
    ('C', 5, "ObjectIntersectionOf($C $C)"),
    ('C', 8, "ObjectAllValuesFrom($s $C)"),
    ('l', 14, "$A"),
    ('l', 4, "ObjectComplementOf($A)"),
    ('l', 3, "ObjectSomeValuesFrom($s owl:Thing)"),
    ('l', 1, ":E"),
    ('l', 1, ":F"),
    ('l', 1, "owl:Thing"),
    ('l', 1, "owl:Nothing"),
];

pub(crate) const UNQUALIFIED_COUNTING: &[Rule] = &[
    ('l', 6, "ObjectMinCardinality($N $s owl:Thing)"),
    ('l', 6, "ObjectMaxCardinality($N $s owl:Thing)"),
    ('l', 1, "ObjectExactCardinality($N $s owl:Thing)"),
    ('N', 1, "0"),
    ('N', 2, "1"),
    ('N', 2, "2"),
];

/// The values of the grammar's literals, and one or two from each region between them.
pub(crate) const VALUES: &str = r#""-1"^^xsd:integer "0"^^xsd:integer "1"^^xsd:integer "2"^^xsd:integer
    "3"^^xsd:integer "4"^^xsd:integer "0.5"^^xsd:decimal "1.5"^^xsd:decimal "1"^^xsd:double "true"^^xsd:boolean
    "false"^^xsd:boolean "" "b" "a"@en"#;
