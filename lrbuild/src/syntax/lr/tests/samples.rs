//! Rust of every shape. The samples on a line are separated by ` § `.

pub const TYPES: &str = r##"
u8 § () § ! § (u8,) § (u8, (u8, u8)) § [u8; 4] § [u8; { 2 + 2 }] § [[u8; 2]; N * 2] § &[u8] § &str
&'input str § &'static str § &'_ str § &'a mut [&'b str] § &&str § &mut ! § *const u8 § *mut [u8]
*const ! § *mut ! § &'a ! § Vec<u8> § Vec<Vec<Vec<u8>>> § Vec::<u8> § Vec<u8,> § Unit<> § Größe
r#type § crate::ast::Expr<'input> § ::std::string::String § super::super::Node § self::Node
HashMap<String, Vec<(u8, u8)>> § Result<(), Box<dyn Error + Send + Sync + 'static>> § Option<!>
Cow<'input, str> § Rc<RefCell<Option<Box<Node<'a, 'b>>>>> § Pin<Box<dyn Future<Output = ()> + '_>>
Arr<3> § Arr<-1> § Arr<'x'> § Arr<'{'> § Arr<true> § Arr<{ 1 + 1 }> § Arr<{ N }, u8> § Arr<u8, { N },>
Arr<{ 1 < 2 }> § Arr<{ 8 >> 1 }> § Arr<{ a == b }> § Arr<{ if A { 1 } else { 2 } }> § Arr::<{ N }>
Arr<{ let n = 1; n }> § Arr<{ A }, { B }> § Vec<Arr<{ size_of::<u8>() }>> § (Arr<{ 1 }>, u8)
&Arr<{ N }> § Box<dyn Shape<SIDES = { 2 + 2 }>> § Box<dyn Shape<SIDES = 4>> § fn() -> Arr<{ N }>
fn() § fn() -> ! § fn(u8, u8) -> u8 § fn(a: u8, _: u8) § fn(fn() -> u8) -> fn() -> u8
unsafe fn(*const u8) § extern "C" fn(u8) -> u8 § unsafe extern "C" fn(u8, ...) § for<'a> fn(&'a str) -> &'a str
Box<dyn Fn()> § Box<dyn Fn(u8) -> u8> § Box<dyn FnMut(&str) -> Vec<u8> + Send> § Box<fn() -> !>
Box<dyn for<'a> Fn(&'a str) -> &'a str> § &(dyn Any + Send) § &dyn Fn() -> u8 § dyn Any § dyn Any + 'a
Box<dyn Iterator<Item = u8>> § Box<dyn Iterator<Item=(u8, u8)>+'input> § Box<dyn Lend<Item<'a> = &'a u8>>
Box<dyn Fn() -> Box<dyn Iterator<Item = u8>>> § Map<fn() -> u8, dyn Deref<Target = str>>
impl Iterator<Item = u8> § impl Fn(u8) -> u8 + use<'a> § impl Iterator<Item: Copy> § impl ?Sized + Any
<T as Iterator>::Item § <Vec<u8>>::Item § <<A as B>::C as D<u8>>::E § <[u8] as ToOwned>::Owned
T::Output § Vec<<T as Iterator>::Item> § <() as Pick<{ 1 }>>::Type § (&'arena str, Box<dyn for<'a> Fn(&'a str)>)
ty!(u8) § ty![u8; 2] § ty! { u8, u8 } § m::ty!{} § Vec<ty! { a }> § &ty! { a } § Token![=] § Token![;]
Vec</* { , */ u8> § [u8; b"{;".len()] § (u8) § PhantomData<fn(&'a ()) -> &'a ()>
"##;

pub const PATTERNS: &str = r##"
_ § x § ref x § ref mut x § mut x § Plus § Tok::Plus § ::lex::Tok::Plus § crate::Tok::<u8>::Plus § r#if
Tok::Num(_) § Tok::Pair(_, ..) § Tok::Any(..) § Tok::Name("if") § Tok::Sign(';') § Tok::Sign(b'=')
Tok::Text { text: _, .. } § Tok { kind: Kind::Plus, .. } § Tok { 0: _, 1: 2 } § Tok::Unit {} § Tok { ref a, mut b }
Tok::A | Tok::B § Tok::A(_) | Tok::B { x: _ } § Tok::Op(Op::Add | Op::Sub) § (Tok::A | Tok::B)
0 § -1 § 1.5 § -2.5e-3 § 0xFF_u8 § true § 'a' § '\'' § '"' § '\u{10FFFF}' § '}' § b'\\' § "a;b" § r#"";"#
b"PNG" § br"\" § c"a" § 0..=9 § 'a'..='z' § b'0'..=b'9' § -9..=-1 § 0..10 § 10.. § ..=9 § u8::MIN..=u8::MAX
'a'..='z' | 'A'..='Z' | '_' § n @ 0..=9 § n @ (1 | 2) § ref all @ Tok::Num(_) § Tok::Num(n @ 1..)
&Tok::Plus § &&_ § &mut Tok::Num(_) § () § (_,) § (_, Tok::Plus, _) § (.., 0) § [] § [_, ..] § [b'a', rest @ ..]
Some(Tok::Num(_)) § Ok((_, Tok::A, _)) § <T as Kinds>::PLUS § <Tok>::PLUS § Pair::<A, B>::Left(_)
T![+] § T![;] § T![=>] § tok!(a, b) § tok! { ; } § Tok::Num(/* ; */ _)
"##;

/// Expressions that need a comma after them in a `match`.
pub const EXPRESSIONS: &str = r###"
1 § -1 § 1.0e-3 § 1. § 0xFF_u8 § 1_000f64 § true § () § (1,) § (a, b) § x § r#type § größe § a.0.1
'a' § ',' § '}' § '\'' § '"' § '\\' § '\u{1_F6_00}' § b',' § b'\'' § "a, b" § "}" § "\"" § "\\" § "// no" § "/* no"
r"\" § r#"", "# § r##""#}"## § b"\x89," § br"\" § br#"""# § c"a," § cr"\" § [1, 2] § [0; 4] § [(); { N }]
a + b * c § a - -b § a < b § a > b § a <= b § a >= b § a << 2 § a >> 2 § a < b && c > d § a | b § a || b § a & !b
a = b § a += 1 § a >>= 1 § (a, b) = (b, a) § _ = f() § *a § &a § &mut *a § &&a § &raw const a § !a § -*a
a..b § a..=b § ..b § .. § (a..) § a as u8 § a as usize as u8 § a as *const u8 § a as Pair<A, B> § a as fn(u8, u8) -> u8
(a as usize) < b § a as Box<dyn Fn(A, B) -> Map<C, D>> § f() § f(a, b) § f(a)(b) § a[0] § a[1..][0] § a? § a??.b § a.await
a.b.c() § a.parse::<u8>()? § a.collect::<HashMap<_, _>>() § a.f::<A, B, C>().g::<D, E>() § f::<A, B>()
HashMap::<K, V>::new() § Vec::<Vec<(A, B)>>::with_capacity(1) § None::<Pair<A, B>> § f::<{ 1 + 1 }, 2>() § f::<'a, T>
f::<fn(A, B) -> C, D>() § <T>::new() § <Map<K, V>>::new() § <T as Into<Pair<A, B>>>::into(a) § <[u8]>::len(a)
::std::mem::take(a) § crate::f § Point { x, y } § Point { x: 1, ..p } § Unit {} § Pair::<A, B> { 0: a, 1: b }
Point { x }.x § Expr::Add { l: Box::new(l), r: r.into() } § vec![1, 2] § format!("{a}, {}", b) § m! { a => b, c }
matches!(a, A | B if c) § todo!() § m! {}.len() § || 1 § |a| a § |a, b| a + b § |_, _,| () § move |a, b| a § || || 1
|a: Map<K, V>, b: u8| a § |(a, b), [c, d]| a § |a, b| |c, d| a | c § |a| -> Pair<A, B> { a } § |a, b| { a } § async |a, b| a
for<'a> |a: &'a u8, b| a § &|a, b| a § async { 1 } § async move { a.await } § return § return Err(e) § return f::<A, B>()
return |a, b| a § break § break 'a 1 § continue 'a § 1 + if a { 1 } else { 2 } § -match a { _ => 1 } § &{ a } § a + { b }
({ a }) § (match k { _ => f })() § { a }.len() § { a }? § match a { _ => b }.len() § unsafe { f() }.g::<A, B>()
if a { b } else { c }.len() § { a } + 1 § { a } as u8 § match a { _ => 1 } as usize + 1 § #[allow(unused)] f()
"###;

/// Expressions that need none.
pub const BLOCKS: &str = r##"
{} § { 1 } § { a; b } § { let (a, b) = c; a } § { fn f<'a>(a: &'a u8) {} f(&1) } § { "}" } § { '}' } § { /* } */ }
{ { 1 } } § unsafe { f() } § const { 1 + 1 } § 'a: { break 'a 1 } § 'a: loop { break 'a } § loop {} § #[allow(unused)] { 1 }
if a { 1 } § if a { 1 } else { 2 } § if a { 1 } else if b { 2 } else { 3 } § if a < b { 1 } else { 2 }
if f::<A, B>() { 1 } else { 2 } § if a { 1 } else if f::<A, B, C>() { 2 } else { 3 } § if a as Pair<A, B> == b { 1 }
if let Some(a) = b { a } else { 0 } § if let Point { x, y } = p { x } else { 0 } § if let A { a } | B { a } = c { a }
if let Pair::<A, B> { a, .. } = p && a { 1 } § if { a } { 1 } else { 2 } § if m! { a } { 1 } § if (P { x }) == p { 1 }
if if a { b } else { c } { 1 } § if match a { _ => b } { 1 } else { 2 } § if unsafe { f() } { 1 } § if { f }(a) { 1 }
if a.any(|a, b| a) { 1 } § if { a } as u8 == 1 { 1 } § match a {} § match a { A => 1, B => 2 } § match (a, b) { _ => {} }
match f::<A, B>() { _ => 1 } § match <Map<K, V>>::new() { _ => 1 } § match { a } { _ => 1 } § match |a, b| a { f => 1 }
match match a { _ => b } { _ => 1 } § while a { b } § while let Some(P { x }) = f::<A, B>() {} § 'a: while a < b {}
for a in b {} § for (a, b) in c { d } § for Point { x, y } in points { x } § for a in 0..f::<A, B>() {} § 'a: for a in { b } {}
"##;
