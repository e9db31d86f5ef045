(** A word covers a list of curves if it shows them all in their order, where an offer or a need may stand for several
    neighbours and an offer for none. Each operation on words does to a covering word what its step does to the curves
    (Lemmas 16 to 18 of proofs_notes/soundness.md). The curves are written as letters too, one for each. *)
From Coq Require Import NArith List Bool Permutation Lia Classical.
Require Import Derivations Sweeps Masks Outlook Words Patterns RegionsSound SketchesSound.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** A letter can stand for so many curves. *)
Definition stands_for (a : letter) (n : nat) : Prop := match a with Offer _ => True | Need _ => 0 < n | _ => n = 1 end.

(** [covers w curves]: each letter of [w] stands for some consecutive members of [curves], and none is left over. *)
Inductive covers : word -> word -> Prop :=
| covers_nil : covers [] []
| covers_letter a n w curves : stands_for a n -> covers w curves -> covers (a :: w) (repeat a n ++ curves).

Lemma same_letter_spec a b : reflect (a = b) (same_letter a b).
Proof.
  apply iff_reflect. destruct a, b; cbn; repeat match goal with |- context [N.eqb ?u ?v] =>
    destruct (N.eqb_spec u v) end; split; congruence.
Qed.

Lemma in_headings v w : In v (headings w) <-> exists a, In a w /\ heading a = Some v.
Proof.
  unfold headings. rewrite in_flat_map. split; intros (a & ? & ?); exists a; destruct (heading a); cbn in *;
    intuition congruence.
Qed.

Lemma heads_for_spec v a : heads_for v a = true <-> heading a = Some v.
Proof. unfold heads_for. destruct (heading a); rewrite ?N.eqb_eq; split; congruence. Qed.

Lemma bar_spec w : reflect (In Bar w) (existsb is_bar w).
Proof. apply iff_reflect. rewrite existsb_exists. split; [now exists Bar | now intros ([] & ? & ?)]. Qed.

(** ** Covering *)

Lemma covers_one a w curves : covers w curves -> covers (a :: w) (a :: curves).
Proof. apply (covers_letter (a := a) (n := 1)). destruct a; cbn; lia. Qed.

Lemma covers_unused a w curves : is_offer a = true -> covers w curves -> covers (a :: w) curves.
Proof. intro. apply (covers_letter (a := a) (n := 0)). now destruct a. Qed.

Lemma covers_refl w : covers w w.
Proof. induction w; auto using covers_nil, covers_one. Qed.

Lemma covers_app w w' l l' : covers w l -> covers w' l' -> covers (w ++ w') (l ++ l').
Proof. induction 1; intro; cbn; rewrite <- ?app_assoc; auto using covers_letter. Qed.

Lemma covers_glue e w w' l l' : covers w l -> covers w' l' -> covers (glue e w w') (glue e l l').
Proof. destruct e; cbn; auto using covers_app. Qed.

Lemma covers_rev w l : covers w l -> covers (rev w) (rev l).
Proof.
  induction 1 as [| a n]; [constructor |]. rewrite rev_app_distr. apply covers_app; [easy |].
  replace (rev (repeat a n)) with (repeat a n ++ []); [auto using covers |].
  rewrite app_nil_r. clear. induction n as [| n IH]; cbn; [easy |]. rewrite <- IH. apply repeat_cons.
Qed.

Lemma covers_again a n w l : is_leg_letter a = true -> covers (a :: w) l -> covers (a :: w) (repeat a n ++ l).
Proof.
  intros ? Covers. inversion Covers. rewrite app_assoc, <- repeat_app. constructor; [| easy].
  destruct a; cbn in *; easy || lia.
Qed.

(** Every curve is shown by a letter. *)
Lemma shown w l a : covers w l -> In a l -> In a w.
Proof. induction 1; [easy |]. intros [->%repeat_spec |]%in_app_or; cbn; auto. Qed.

Lemma stands_for_some a n : stands_for a n -> is_offer a = true /\ n = 0 \/ exists k, n = S k.
Proof. destruct n; [destruct a; cbn; auto; lia | eauto]. Qed.

(** Every letter but an offer stands for a curve. *)
Lemma hit w l a : covers w l -> In a w -> is_offer a = true \/ In a l.
Proof.
  induction 1 as [| b n w l Stands _ IH]; [easy |]. rewrite in_app_iff. intros [-> |]; [| tauto].
  destruct (stands_for_some Stands) as [[] | [k ->]]; cbn; auto.
Qed.

Lemma covers_headings w l : covers w l -> occurs (headings w) (headings l).
Proof.
  induction 1 as [| a n w l Stands _ IH]; [constructor |]. unfold headings. rewrite flat_map_app.
  apply occurs_app; [| easy].
  destruct (stands_for_some Stands) as [[? ->] | [k ->]];
    [destruct a; easy || constructor | apply occurs_left, occurs_refl].
Qed.

Lemma covers_nothing w : covers w [] -> forallb is_offer w = true.
Proof. intro Covers. apply forallb_forall. now intros a [|]%(hit Covers). Qed.

(** The first letter stands for the first curve, or is an offer that stands for none. *)
Lemma covers_first w a l : covers w (a :: l) ->
  exists b rest, w = b :: rest /\ (is_offer b = true /\ covers rest (a :: l) \/
                                   b = a /\ exists n later, stands_for a (S n) /\ l = repeat a n ++ later /\
                                   covers rest later).
Proof.
  remember (a :: l) as curves eqn:Curves. intro Whole. destruct Whole as [| b n rest later Stands Covers]; [easy |].
  exists b, rest. split; [easy |].
  destruct (stands_for_some Stands) as [[? ->] | [k ->]]; [auto |]. injection Curves as -> <-. eauto 8.
Qed.

Lemma covers_without_offers l' : forallb is_offer l' = true -> forall w l, covers w (l' ++ l) -> covers w l.
Proof.
  induction l' as [| a l' IH]; [easy |]. intros [Offer Offers]%andb_prop w l Covers. apply (IH Offers). clear IH.
  induction w as [| b w IH]; apply covers_first in Covers
    as (? & ? & [= <- <-] & [[] | (-> & n & later & _ & Rest & ?)]).
  - auto using covers_unused.
  - change (l' ++ l = repeat a n ++ later) in Rest. rewrite Rest. constructor; [now destruct a | easy].
Qed.

Lemma covers_until stop w l : (forall v, stop (Offer v) = false) -> covers w l ->
  covers (until stop w) (until stop l) /\ covers (from_first stop w) (from_first stop l).
Proof.
  intro Offers. induction 1 as [| a n w l Stands Covers [IH IH']]; [repeat constructor |]. cbn.
  destruct (stop a) eqn:Stop.
  - destruct (stands_for_some Stands) as [[? ->] | [k ->]]; [destruct a; rewrite ?Offers in Stop; easy |].
    cbn. rewrite Stop. split; [constructor | now apply (covers_letter (a := a) (n := S k))].
  - assert (until stop (repeat a n ++ l) = repeat a n ++ until stop l /\
      from_first stop (repeat a n ++ l) = from_first stop l) as [-> ->].
    { clear - Stop. induction n as [| n [IH IH']]; cbn; now rewrite ?Stop, ?IH. }
    auto using covers.
Qed.

Lemma covers_part e w l : covers w l -> covers (gate_part is_bar e w) (gate_part is_bar e l).
Proof. intro. destruct e; [| apply covers_rev]; apply covers_until; auto using covers_rev. Qed.

(** Lemma 16. *)
Lemma covers_dominating w : forall smaller l, word_dominates w smaller = true -> covers smaller l -> covers w l.
Proof.
  induction w as [| a w IH]; intros smaller l Dominates Covers; destruct Covers as [| b n smaller l Stands Covers];
    try easy.
  - constructor.
  - clear IH. cbn [word_dominates] in Dominates. induction (a :: w); [constructor |].
    apply andb_prop in Dominates as []. auto using covers_unused.
  - cbn in Dominates. destruct (same_letter_spec a b) as [-> |]; split_tests; eauto using covers, covers_unused.
Qed.

(** Where a list is parted: after the curves of its first letter, or before the last of them. *)
Lemma parted {A} (a : A) n : forall rest l r, repeat a n ++ rest = l ++ r ->
  (exists m, l = repeat a n ++ m /\ rest = m ++ r) \/
    (exists i j, n = i + S j /\ l = repeat a i /\ r = repeat a (S j) ++ rest).
Proof.
  induction n as [| n IH]; intros rest l r Same; [left; now exists l |].
  destruct l as [| b l]; [right; now exists 0, n |].
  injection Same as <- [(m & -> & ->) | (i & j & -> & -> & ->)]%IH; [left; now exists m | right; now exists (S i), j].
Qed.

Lemma stands_for_fewer a i j : stands_for a (i + S j) -> stands_for a (S j).
Proof. destruct a; cbn; lia. Qed.

Lemma covers_halves divisible w curves : covers w curves -> forall l r, curves = l ++ r ->
  (forall a, In a l -> is_leg_letter a = true -> divisible a = true) ->
  exists h, In h (halves divisible w) /\ covers (fst h) l /\ covers (snd h) r.
Proof.
  induction 1 as [| a n w rest Stands Covers IH]; intros l r Same Divisible.
  - destruct l, r; try easy. exists ([], []). cbn. auto using covers.
  - apply parted in Same as [(m & -> & (h & ? & ? & ?)%IH) | ([| i] & j & -> & -> & ->)]; auto using in_or_app.
    + exists (a :: fst h, snd h). repeat split; [| now constructor | easy]. right. apply in_or_app. right.
      now apply (in_map (fun h => (a :: fst h, snd h))).
    + exists ([], a :: w). repeat split; [now left | now constructor ..].
    + exists ([a], a :: w). cbn [halves]. rewrite Divisible by (now left) || (destruct a; cbn in *; auto; lia).
      rewrite <- (app_nil_r (repeat a (S i))).
      repeat split; [| constructor; [| constructor] | constructor; [| easy]]; destruct a; cbn in *; auto; lia.
Qed.

(** ** Matching *)

(** The same curve as the side operand of a cut sees it. *)
Definition flip (a : letter) : letter :=
  match a with Offer v => Need v | Need v => Offer v | Along n back front => Along n front back | Bar => Bar end.

Lemma covers_served v more curves :
  covers more curves -> forall needs l, curves = needs ++ l -> Forall (eq (Need v)) needs ->
  exists rest, In rest (more :: served_by v more) /\ covers rest l.
Proof.
  induction 1 as [| b n w curves Stands Covers IH]; intros needs l Same Needs.
  - destruct needs, l; try easy. exists []. cbn. auto using covers.
  - apply parted in Same as [(m & -> & Same) | (i & j & -> & _ & ->)].
    + apply Forall_app in Needs as [First Needs]. destruct (IH _ _ Same Needs) as (rest & Found & ?).
      destruct (stands_for_some Stands) as [[Offer ->] | [k ->]].
      * destruct Found as [<- |]; [exists (b :: w) | exists rest]; destruct b; cbn; auto using covers_unused; easy.
      * apply Forall_inv in First as <-. exists rest. cbn. rewrite N.eqb_refl. auto.
    + exists (b :: w). split; [now left |]. constructor; eauto using stands_for_fewer.
Qed.

(** The curves of one letter of the main word can be passed in the side's word. *)
Lemma covers_passing a n more l : stands_for a n -> a <> Bar -> covers more (repeat (flip a) n ++ l) ->
  exists rest, In rest (passing a more) /\ covers rest l.
Proof.
  intros Stands Proper Covers. destruct a as [v | v | number back front |]; [| | | easy].
  - destruct (covers_served (v := v) Covers eq_refl) as (rest & ?);
      [apply Forall_forall; now intros ? ->%repeat_spec |].
    exists rest. now destruct more.
  - assert (Drop : forall w, covers w (repeat (Offer v) n ++ l) -> covers w l) by (intro; apply covers_without_offers;
      now clear; induction n).
    destruct n; [easy |]. induction more as [| b more IH]; pose proof Covers as Whole;
      apply covers_first in Covers as (? & ? & [= <- <-] & [[Offer ?] | [-> _]]).
    + destruct b as [u | | |]; try easy. cbn. destruct (u =? v)%N; [eexists; split; [now left |] |]; auto.
    + cbn. rewrite N.eqb_refl. eexists. split; [now left | auto].
  - cbn in Stands. subst n. induction more as [| b more IH];
      apply covers_first in Covers as (? & ? & [= <- <-] & [[Offer ?] | (-> & k & later & [= ->] & Same & ?)]).
    + destruct b; try easy. now apply IH.
    + cbn in *. rewrite N.eqb_refl, Same. eexists. split; [now left | easy].
Qed.

Section Matching.
  Variable placed : mask.
  Let enters (a : letter) := is_offer a = true \/ exists v, heading a = Some v /\ has placed v = true.
  Let stays (l : word) := forall v, In v (headings l) -> has placed v <> true.

  Lemma covers_match main curves : covers main curves -> forall entering l rests more,
    curves = entering ++ l -> In more rests -> covers more (map flip entering) -> Forall enters entering -> stays l ->
    exists left, match_from_left placed main rests = Some left /\ covers left l.
  Proof.
    assert (Flip : forall a n, map flip (repeat a n) = repeat (flip a) n) by (induction n; cbn; congruence).
    assert (Proper : forall a, enters a -> a <> Bar) by now intros a [| (? & ? & _)] ->.
    induction 1 as [| a n w curves Stands Covers IH]; intros entering l rests more Same Rest More Enters Stays.
    { destruct entering, l; try easy. exists []. split; [| constructor]. cbn.
      rewrite (proj2 (existsb_exists _ _)); eauto using covers_nothing. }
    pose proof (covers_letter Stands Covers) as Whole. cbn [match_from_left].
    set (further := nodup _ _). set (standing := match a with Offer _ => further | _ => rests end).
    assert (Further : forall k l', stands_for a k -> a <> Bar -> covers more (repeat (flip a) k ++ l') ->
      exists rest, In rest further /\ covers rest l').
    { intros k l' ? ? (rest & ? & ?)%covers_passing; try easy. exists rest.
      split; [apply nodup_In, in_flat_map; eauto | easy]. }
    destruct (if existsb (forallb is_offer) standing then negb (existsb (has placed) (headings (a :: w)))
      else false) eqn:Stop.
    - (* The match may stop earlier than the curves say. It then leaves more offers, and nothing else. *)
      exists (a :: w). split; [easy |]. split_tests. rewrite Same in Whole.
      apply (covers_without_offers (l' := entering)); [| easy].
      apply forallb_forall. intros b Member. destruct (proj1 (Forall_forall _ _) Enters b Member) as [| (v & ? & ?)];
        [easy |].
      enough (existsb (has placed) (headings (a :: w)) = true) by congruence.
      apply existsb_exists. exists v. rewrite in_headings. split; [| easy]. exists b.
      split; [apply (shown Whole), in_or_app |]; auto.
    - apply parted in Same as [(m & -> & Same) | (i & j & -> & -> & ->)].
      + rewrite map_app, Flip in More. apply Forall_app in Enters as [First Enters].
        apply Further in More as (rest & Member & ?); [| easy |].
        * destruct further; [easy |]. eapply IH; eauto.
        * destruct (stands_for_some Stands) as [[? ->] | [k ->]]; [now intros -> | eapply Proper, Forall_inv, First].
      + exfalso. assert (Done : existsb (forallb is_offer) standing = true).
        { rewrite Flip, <- (app_nil_r (repeat _ _)) in More. apply existsb_exists. destruct (is_offer a) eqn:Offer.
          - destruct a; try easy. apply Further in More as (rest & ? & ?%covers_nothing); easy || eauto.
          - destruct i; [exists more; destruct a; auto using covers_nothing; easy |].
            destruct (Forall_inv Enters) as [| (v & ? & ?)]; [congruence |]. destruct (Stays v); [| easy].
            apply in_headings. exists a. cbn. auto. }
        rewrite Done in Stop.
        apply negb_false_iff, existsb_exists in Stop as (v & Member%(occurs_members (covers_headings Whole)) & ?).
        apply (Stays v); [| easy]. rewrite in_headings in *. destruct Member as (b & [->%repeat_spec |]%in_app_or & ?);
          eauto using in_or_app.
        exists a. cbn. auto.
  Qed.

  (** If the curves [entering] go into the side operand, the words match, and what is left covers the other curves. *)
  Lemma covers_cut e main more l entering :
    covers main (glue e l (rev entering)) -> covers more (map flip entering) -> Forall enters entering -> stays l ->
    exists left, cut_word e placed main more = Some left /\ covers left l.
  Proof.
    intros Main More Enters Stays. destruct e; cbn [glue cut_word] in *.
    - eapply covers_match; eauto using in_eq, Forall_rev. rewrite map_rev. now apply covers_rev.
    - apply covers_rev in Main. rewrite rev_app_distr, rev_involutive in Main.
      destruct (@covers_match _ _ Main entering (rev l) [more] more) as (left & -> & Left%covers_rev); auto using in_eq.
      + intros v (a & ?%in_rev & ?)%in_headings. apply Stays, in_headings. eauto.
      + rewrite rev_involutive in Left. now exists (rev left).
  Qed.
End Matching.

(** ** Splitting, merging and placing *)

Lemma covers_split w l r : (forall v, ~ In (Need v) (l ++ r)) -> covers w (l ++ r) ->
  exists new, In new (split_words w) /\ covers new (r ++ Bar :: l).
Proof.
  intros NoNeed Covers. destruct (@covers_halves is_offer _ _ Covers l r eq_refl) as (h & Member & ? & ?).
  { intros [| v | |] ? ?; try easy. destruct (NoNeed v). auto using in_or_app. }
  exists (snd h ++ Bar :: fst h).
  split; [apply (in_map (fun h => snd h ++ Bar :: fst h) _ _ Member) | auto using covers_app, covers_one].
Qed.

Lemma until_first {A} (stop : A -> bool) l a r : (forall b, In b l -> stop b <> true) -> stop a = true ->
  until stop (l ++ a :: r) = l /\ from_first stop (l ++ a :: r) = a :: r.
Proof.
  intros Before Stop. induction l as [| b l IH]; cbn; [now rewrite Stop |].
  rewrite (not_true_is_false (stop b)) by auto using in_eq. destruct IH as [-> ->]; auto using in_cons.
Qed.

Lemma parts_of_divided r l : ~ In Bar r -> ~ In Bar l ->
  gate_part is_bar Left (r ++ Bar :: l) = r /\ gate_part is_bar Right (r ++ Bar :: l) = l.
Proof.
  intros R L. cbn. normalize_lists. split; [apply until_first; [now intros [] | easy] |].
  rewrite (proj1 (until_first (stop := is_bar) (l := rev l) (a := Bar) (rev r) ltac:(now intros [] ?%in_rev) eq_refl)).
  apply rev_involutive.
Qed.

Lemma covers_merge w l r : ~ In Bar r -> ~ In Bar l -> covers w (r ++ Bar :: l) -> covers (merge_word w) (l ++ r).
Proof.
  intros R L Covers. destruct (parts_of_divided (r := r) (l := l) R L) as [AtLeft AtRight].
  apply covers_app; [rewrite <- AtRight | rewrite <- AtLeft]; now apply covers_part.
Qed.

Lemma in_insertions {A} (a : A) l r : In (l ++ a :: r) (insertions a (l ++ r)).
Proof. induction l; [destruct r; now left | right; now apply (in_map (cons _) _ (l ++ a :: r))]. Qed.

Lemma in_orders {A} (l : list A) : forall order, Permutation order l -> In order (orders l).
Proof.
  induction l as [| a l IH]; intros order Same; [left; now apply eq_sym, Permutation_nil |].
  destruct (Permutation_vs_cons_inv Same) as (u & v & ->). apply in_flat_map. exists (u ++ v).
  split; [| apply in_insertions].
  apply IH. symmetry. eapply Permutation_cons_app_inv. symmetry. exact Same.
Qed.

Lemma in_ordered_subsets {A} (l : list A) : forall s, NoDup s -> incl s l -> In s (ordered_subsets l).
Proof.
  induction l as [| a l IH]; intros s Distinct Part; [left; now apply eq_sym, incl_l_nil |].
  apply in_or_app. destruct (classic (In a s)) as [(u & v & ->)%in_split | Absent].
  - right. apply in_flat_map. exists (u ++ v). split; [| apply in_insertions].
    apply NoDup_remove in Distinct as [? Absent].
    apply IH; [easy |]. intros b Member. destruct (Part b) as [<- |]; try easy. rewrite in_app_iff in *. cbn. tauto.
  - left. apply IH; [easy |]. intros b Member. now destruct (Part b Member) as [<- |].
Qed.

(** The curves on either side of a vertex are covered by the two halves of some slot. *)
Lemma covers_slot v w a arriving b : covers w (a ++ arriving ++ b) ->
  (forall c, In c arriving -> heads_for v c = true) -> (forall c, In c a \/ In c b -> heads_for v c <> true) ->
  exists h, In h (slots v w) /\ covers (fst h) a /\ covers (snd h) b.
Proof.
  intros Covers Arriving Others. unfold slots. destruct arriving as [| first rest] eqn:List.
  - replace (from_first (heads_for v) w) with (@nil letter); [now apply (covers_halves Covers) |].
    pose proof (fun c => hit (a := c) Covers) as Hit. clear Covers. induction w as [| c w IH]; cbn; [easy |].
    destruct (heads_for v c) eqn:Heads; [| auto using in_cons].
    destruct (Hit c (in_eq _ _)) as [| ?%in_app_or%Others]; [now destruct c | easy].
  - destruct (covers_until (stop := heads_for v) (fun _ => eq_refl) Covers) as [Before From].
    destruct (until_first (stop := heads_for v) (l := a) (a := first) (rest ++ b)) as [Until First]; auto using in_eq.
    cbn [app] in Before, From. rewrite Until in Before. rewrite First in From. clear Until First.
    change (first :: rest ++ b) with ((first :: rest) ++ b) in From.
    destruct (from_first (heads_for v) w) as [| c from]; [now apply covers_first in From as (? & ? & ? & _) |].
    destruct (@exists_last _ (first :: rest)) as (front & last & Last); [easy |]. rewrite Last in *.
    apply covers_rev, (covers_until (stop := heads_for v)) in From as [After Middle]; [| easy].
    rewrite !rev_app_distr in After, Middle.
    destruct (until_first (stop := heads_for v) (l := rev b) (a := last) (rev front)) as [Until First];
      [intros ? ?%in_rev; auto | auto using in_elt |].
    change (rev [last] ++ rev front) with (last :: rev front) in *. rewrite Until in After. rewrite First in Middle.
    rewrite (proj2 (forallb_forall _ _)).
    + eexists. split; [now left |]. apply covers_rev in After. now rewrite rev_involutive in After.
    + intros d [-> | Member]%(hit Middle); [easy |]. rewrite Arriving; [now destruct (is_offer d) |].
      destruct Member as [<- | ?%in_rev]; auto using in_elt, in_or_app.
Qed.

(** The block with the links in their order covers the curves that leave a vertex. *)
Lemma covers_block f v leaving : (forall k, In k leaving -> origin f k = Some v) ->
  covers (block v (map (letter_of f) (filter is_link leaving))) (map (letter_of f) leaving).
Proof.
  induction leaving as [| k leaving IH]; intro Origins; [apply covers_unused; now try constructor |].
  specialize (IH (fun k Member => Origins k (in_cons _ _ _ Member))). specialize (Origins k (in_eq _ _)).
  destruct k as [l | |]; [| | easy].
  - cbn [map filter is_link letter_of]. rewrite Origins, (proj2 (origin_leg Origins)).
    now apply (covers_again (a := Offer v) 1).
  - now apply covers_unused, covers_one.
Qed.

(** ** Tidying *)

(** No curve to a corner lies between two curves to one vertex. *)
Definition has_no_pocketed_offer (curves : word) : Prop :=
  forall a v b u, heading a = Some u -> heading b = Some u -> ~ occurs [a; Offer v; b] curves.

(** Links and the divider occur only once. *)
Definition has_no_repeats (curves : word) : Prop := forall a, is_leg_letter a = false -> ~ occurs [a; a] curves.

Lemma covers_drop_offers useful pockets w l : covers w l -> (forall v, In (Offer v) l -> has useful v = true) ->
  forall earlier before, incl earlier (headings before) -> (pockets = true -> has_no_pocketed_offer (before ++ l)) ->
  covers (drop_offers useful pockets earlier w) l.
Proof.
  induction 1 as [| a n w l Stands Covers IH]; intros Useful earlier before Earlier Pockets; [constructor |].
  assert (Rest : covers (drop_offers useful pockets (headings [a] ++ earlier) w) l).
  { apply IH with (before := before ++ repeat a n); [auto using in_or_app | | now rewrite <- app_assoc].
    unfold headings at 2. rewrite flat_map_app. apply incl_app; [apply incl_appr | now apply incl_appl].
    destruct (stands_for_some Stands) as [[? ->] | [k ->]]; [now destruct a | apply incl_app_app; easy]. }
  destruct a as [v | | |]; try now constructor. cbn [drop_offers]. destruct n as [| n].
  { destruct (if has useful v then _ else false); [now apply covers_unused | easy]. }
  rewrite Useful by now left. destruct (if pockets then _ else false) eqn:Pocketed;
    [exfalso | now apply (covers_letter (n := S n))].
  apply (andb_prop pockets) in Pocketed
    as [On (u & (a & ? & First)%Earlier%in_headings &
    (b & Member & Last%heads_for_spec)%existsb_exists)%existsb_exists].
  apply (Pockets On a v b u First Last), triple_intro; [easy | now left |].
  destruct (hit Covers Member); [now destruct b | easy].
Qed.

Lemma covers_merge_neighbours w l : covers w l -> has_no_repeats l -> covers (merge_neighbours w) l.
Proof.
  assert (First : forall w a, exists rest, merge_neighbours (a :: w) = a :: rest).
  { clear. induction w as [| b w IH]; intro a; [now exists [] |]. cbn [merge_neighbours] in *.
    destruct (same_letter_spec a b) as [-> |]; eauto. }
  induction 1 as [| a n w l Stands Covers IH]; intro Once; [constructor |].
  specialize (IH (fun b Link Twice => Once b Link (occurs_right _ Twice))).
  destruct w as [| b w]; [now constructor |].
  change (merge_neighbours (a :: b :: w)) with (if same_letter a b then merge_neighbours (b :: w)
    else a :: merge_neighbours (b :: w)).
  destruct (same_letter_spec a b) as [<- |]; [| now constructor]. destruct (First w a) as (rest & Merged).
  rewrite Merged in *.
  destruct (is_leg_letter a) eqn:Kind; [now apply covers_again |]. destruct (Once a Kind).
  destruct (hit (a := a) Covers (in_eq _ _)); destruct a; try easy; rewrite Stands; now apply occurs_take, occurs_one.
Qed.

Lemma part_occurs {A} (divides : A -> bool) e l : occurs (gate_part divides e l) l.
Proof.
  assert (Prefix : forall l, occurs (until divides l) l).
  { intro u. rewrite <- (until_from_first divides u) at 2. apply occurs_left, occurs_refl. }
  destruct e; [apply Prefix |]. rewrite <- (rev_involutive l) at 2. apply occurs_rev, Prefix.
Qed.

(** Lemma 18. *)
Lemma covers_tidy useful pockets w l : covers w l -> has_no_repeats l ->
  (forall e v, In (Offer v) (gate_part is_bar e l) -> has (useful e) v = true) ->
  (pockets = true -> has_no_pocketed_offer l) ->
  covers (tidy useful pockets w) l.
Proof.
  intros Covers Once Useful Pockets. apply covers_merge_neighbours; [| easy].
  assert (Part : forall e, covers (drop_offers (useful e) pockets [] (gate_part is_bar e w)) (gate_part is_bar e l)).
  { intro e. apply covers_drop_offers with (before := []); auto using covers_part, incl_nil_l.
    intros On a v b u ? ? ?. apply (Pockets On a v b u); eauto using occurs_trans, part_occurs. }
  pose proof (Part Left) as AtLeft. pose proof (Part Right) as AtRight. destruct (bar_spec w) as [Divided | One].
  - destruct (hit Covers Divided) as [| (r & l' & ->)%in_split]; [easy |].
    destruct (parts_of_divided (r := r) (l := l')) as [R L];
      [| | rewrite R in AtLeft; rewrite L in AtRight; auto using covers_app, covers_one];
      intros Twice%occurs_one; apply (Once Bar eq_refl).
    + apply (occurs_app (s := [Bar])), occurs_take, occurs_nil. easy.
    + now apply occurs_right, occurs_take.
  - cbn [gate_part] in AtLeft. rewrite (until_all (l := l)) in AtLeft; [easy |].
    destruct (bar_spec l); [destruct One; eauto using shown | easy].
Qed.

(** ** Patterns *)

Lemma somewhere_sound {A} (test : A -> list A -> bool) l :
  somewhere test l = true -> exists a rest, test a rest = true /\ occurs (a :: rest) l.
Proof.
  induction l as [| a l IH]; cbn; [easy |]. destruct (test a l) eqn:?; [eauto using occurs_refl |].
  intros (b & rest & ? & ?)%IH. eauto using occurs_skip.
Qed.

Lemma nested_sound test l :
  nested test l = true -> exists a b rest, a <> b /\ test b rest = true /\ occurs (a :: b :: a :: rest) l.
Proof.
  intros (a & l1 & (b & l2 & Test & Second)%somewhere_sound & First)%somewhere_sound.
  destruct (N.eqb_spec a b); [easy |]. apply somewhere_sound in Test as (c & rest & Test & Third).
  destruct (N.eqb_spec a c) as [<- |]; [| easy].
  exists a, b, rest. do 2 (split; [easy |]).
  eapply occurs_trans, First. apply occurs_take. eapply occurs_trans, Second. now apply occurs_take.
Qed.
