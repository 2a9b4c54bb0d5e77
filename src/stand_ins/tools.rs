//! The programs that morfa stands in for, and their options.

use super::{
    Arguments, Outcome, algebra, compilers, listing, lookup, pair_test, relabelling, reports,
    running_text, strings, xfst,
};

pub(super) struct Tool {
    pub(super) names: &'static [&'static str],
    /// Each is `s,long,alias`, with no `s` if it has no short form. `=` follows if it takes a value, and
    /// `?` if it may. Any other option is refused.
    pub(super) options: &'static [&'static str],
    pub(super) run: fn(&Arguments) -> Outcome,
}

// An option that no function reads cannot change the result: it chooses among ways to it, or says how much to tell.
const COMMON: &str = "v,verbose q,quiet s,silent d,debug ,colour,color? o,output=";
const ONE_INPUT: &str = "i,input=";
const TWO_INPUTS: &str = "1,input1= 2,input2= C,do-not-convert";

const fn tool(
    names: &'static [&'static str],
    options: &'static [&'static str],
    run: fn(&Arguments) -> Outcome,
) -> Tool {
    Tool { names, options, run }
}

#[rustfmt::skip]
pub(super) const ALL: &[Tool] = &[
    tool(&["hfst-lexc"], &[COMMON, "f,format= A,alignStrings W,Werror E,encode-weights F,withFlags M,minimizeFlags R,renameFlags"], compilers::lexc),
    tool(&["hfst-twolc"], &[COMMON, ONE_INPUT, "f,format= R,resolve"], compilers::twolc),
    tool(&["hfst-regexp2fst"], &[COMMON, ONE_INPUT, "f,format= j,disjunct l,line S,semicolon x,xerox-composition= X,xfst= E,encode-weights M,do-not-minimize"], compilers::regexp2fst),
    tool(&["lexd"], &["U,no-combine a,align c,compress f,flags m,minimize t,tags v,verbose x,statistics"], compilers::lexd),
    tool(&["hfst-xfst"], &["v,verbose q,quiet s,silent d,debug f,format= e,execute= E,execute-and-quit= F,scriptfile= l,startupfile= p,pipe-mode? r,no-readline"], xfst::run),
    tool(&["hfst-strings2fst"], &[COMMON, ONE_INPUT, "f,format= j,disjunct-strings p,pairstrings S,has-spaces e,epsilon= m,multichar-symbols= norm log log10"], strings::run),
    tool(&["hfst-txt2fst"], &[COMMON, ONE_INPUT, "f,format= e,epsilon= j,disjunct"], compilers::txt2fst),

    tool(&["hfst-compose"], &[COMMON, TWO_INPUTS, "F,harmonize-flags x,xerox-composition="], algebra::compose),
    tool(&["hfst-compose-intersect"], &[COMMON, TWO_INPUTS, "f,fast e,encode-weights a,harmonize"], algebra::compose_intersect),
    tool(&["hfst-concatenate"], &[COMMON, TWO_INPUTS], algebra::concatenate),
    tool(&["hfst-conjunct", "hfst-intersect"], &[COMMON, TWO_INPUTS], algebra::intersect),
    tool(&["hfst-disjunct", "hfst-union"], &[COMMON, TWO_INPUTS], algebra::union),
    tool(&["hfst-subtract", "hfst-minus"], &[COMMON, TWO_INPUTS], algebra::subtract),
    tool(&["hfst-minimize", "hfst-minimise", "hfst-determinize", "hfst-determinise", "hfst-remove-epsilons"], &[COMMON, ONE_INPUT, "E,encode-weights"], algebra::minimize),
    tool(&["hfst-eliminate-flags"], &[COMMON, ONE_INPUT, "F,flag="], algebra::eliminate_flags),
    tool(&["hfst-invert"], &[COMMON, ONE_INPUT], algebra::invert),
    tool(&["hfst-project"], &[COMMON, ONE_INPUT, "p,project="], algebra::project),
    tool(&["hfst-prune-alphabet"], &[COMMON, ONE_INPUT, "S,safe"], algebra::prune_alphabet),
    tool(&["hfst-push-weights"], &[COMMON, ONE_INPUT, "p,push="], algebra::push_weights),
    tool(&["hfst-repeat"], &[COMMON, ONE_INPUT, "f,from= t,to="], algebra::repeat),
    tool(&["hfst-reverse"], &[COMMON, ONE_INPUT], algebra::reverse),
    tool(&["hfst-realign"], &[COMMON, ONE_INPUT, "b,boundary="], relabelling::realign),
    tool(&["hfst-reweight"], &[COMMON, ONE_INPUT, "a,addition= b,multiplier= F,function= l,lower-bound= u,upper-bound= I,input-symbol= O,output-symbol= S,symbol= e,end-states-only A,arcs-only T,tsv-file="], relabelling::reweight),
    tool(&["hfst-substitute"], &[COMMON, ONE_INPUT, "f,from-label= t,to-label= T,to-transducer= F,from-file= R,in-order C,do-not-convert 9,compose"], relabelling::substitute),

    tool(&["hfst-fst2fst"], &[COMMON, ONE_INPUT, "f,format= b,use-backend-format F,foma t,openfst-tropical O,optimized-lookup-unweighted w,optimized-lookup-weighted Q,quick"], reports::fst2fst),
    tool(&["hfst-fst2txt"], &[COMMON, ONE_INPUT, "f,format= w,print-weights D,do-not-print-weights"], reports::fst2txt),
    tool(&["hfst-split"], &["v,verbose q,quiet s,silent d,debug", ONE_INPUT, "p,prefix= e,extension="], reports::split),
    tool(&["hfst-summarize", "hfst-summarise"], &[COMMON, ONE_INPUT], reports::summarize),
    tool(&["hfst-compare"], &[COMMON, TWO_INPUTS, "e,eliminate-flags"], reports::compare),
    tool(&["hfst-info"], &["v,verbose q,quiet s,silent a,atleast-version= e,exact-version= m,max-version= f,requirefeature="], reports::info),
    tool(&["hfst-fst2strings"], &[COMMON, ONE_INPUT, "n,max-strings= N,nbest= r,random= c,cycles= w,print-weights S,print-separator e,epsilon-format= X,xfst="], listing::run),
    tool(&["hfst-lookup"], &[COMMON, ONE_INPUT, "I,input-strings= p,pipe-mode? O,output-format= n,max-number= b,beam= t,time-cutoff="], lookup::lookup),
    tool(&["hfst-optimized-lookup", "hfst-optimised-lookup"], &["v,verbose q,quiet s,silent e,echo w,show-weights u,unique n,analyses= b,beam= t,time-cutoff= x,xerox f,fast p,pipe-mode?"], lookup::optimized_lookup),
    tool(&["hfst-proc", "hfst-apertium-proc"], &["v,verbose q,quiet s,silent a,analysis g,generation n,non-marked-gen d,debugged-gen p,apertium C,cg x,xerox k,keep-compounds W,show-weights N,analyses= weight-classes= c,case-sensitive w,dictionary-case z,null-flush"], running_text::proc),
    tool(&["hfst-pmatch2fst"], &[COMMON, ONE_INPUT], running_text::pmatch2fst),
    tool(&["hfst-tokenise", "hfst-tokenize"], &["v,verbose q,quiet s,silent n,newline a,print-all w,print-weight W,no-weights m,tokenize-multichar t,time-cutoff= l,weight-classes= u,unique z,segment x,xerox c,cg S,superblanks g,giella-cg,gtd"], running_text::tokenise),
    tool(&["hfst-pair-test"], &[COMMON, ONE_INPUT, "I,input-strings= N,negative-test X,xerox-mode"], pair_test::run),
];
