-- Algebraic structures as records of operations and laws.
module Structures where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

cong : {A B : Set} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

sym : {A : Set} {x y : A} → x ≡ y → y ≡ x
sym refl = refl

trans : {A : Set} {x y z : A} → x ≡ y → y ≡ z → x ≡ z
trans refl q = q

infix 4 _≤_
data _≤_ : ℕ → ℕ → Set where
  z≤n : ∀ {n} → zero ≤ n
  s≤s : ∀ {m n} → m ≤ n → suc m ≤ suc n

record Monoid (A : Set) (e : A) (_∙_ : A → A → A) : Set where field
  unitˡ : ∀ x → (e ∙ x) ≡ x
  unitʳ : ∀ x → (x ∙ e) ≡ x
  assoc : ∀ x y z → (x ∙ (y ∙ z)) ≡ ((x ∙ y) ∙ z)

addition : Monoid ℕ zero _+_
addition = record { assoc = assoc ; unitˡ = λ _ → refl ; unitʳ = unit }
  where
  unit : ∀ x → x + 0 ≡ x
  unit zero = refl
  unit (suc x) = cong suc (unit x)
  assoc : ∀ x y z → x + (y + z) ≡ x + y + z
  assoc zero y z = refl
  assoc (suc x) y z = cong suc (assoc x y z)

composition : (A : Set) → Monoid (A → A) (λ x → x) (λ f g x → f (g x))
composition A = record
  { unitˡ = λ f → refl
  ; unitʳ = λ f → refl
  ; assoc = λ f g h → refl
  }

record Semiring (A : Set) (o i : A) (_⊕_ _⊗_ : A → A → A) : Set where
  field
    additive : Monoid A o _⊕_
    multiplicative : Monoid A i _⊗_
    distrib : ∀ x y z → ((x ⊕ y) ⊗ z) ≡ ((x ⊗ z) ⊕ (y ⊗ z))
  open Monoid additive public

  one-one : (i ⊗ i) ≡ i
  one-one = Monoid.unitˡ multiplicative i

zero-zero : ∀ {A o i p t} → Semiring A o i p t → p o o ≡ o
zero-zero {o = o} s = Semiring.unitʳ s o

record Group : Set₁ where
  infixl 7 _∙_
  infix 8 _⁻¹
  field
    Carrier : Set
    e : Carrier
    _∙_ : Carrier → Carrier → Carrier
    _⁻¹ : Carrier → Carrier
    neutral : ∀ {x} → e ∙ x ≡ x
    inverse : ∀ {x} → x ⁻¹ ∙ x ≡ e
    assoc : ∀ {x y z} → x ∙ (y ∙ z) ≡ x ∙ y ∙ z

  cancel : ∀ {x y} → x ⁻¹ ∙ (x ∙ y) ≡ y
  cancel {x} {y} = trans assoc (trans (cong (λ k → k ∙ y) inverse) neutral)

neutralʳ : (G : Group) → let open Group G in ∀ {x} → x ∙ e ≡ x
neutralʳ G {x} = trans (sym cancel) (trans (cong (λ k → x ⁻¹ ⁻¹ ∙ k) (trans cancel (sym inverse))) cancel)
  where open Group G

record PartialOrder {A : Set} (_⊑_ : A → A → Set) : Set where
  constructor order
  field
    reflexive : ∀ {x} → x ⊑ x
    transitive : ∀ {x y z} → x ⊑ y → y ⊑ z → x ⊑ z
    antisymmetric : ∀ {x y} → x ⊑ y → y ⊑ x → x ≡ y

dual : {A : Set} {R : A → A → Set} → PartialOrder R → PartialOrder (λ x y → R y x)
dual o = order reflexive (λ p q → chain q p) (λ p q → antisymmetric q p)
  where open PartialOrder o renaming (transitive to chain)

natural : PartialOrder _≤_
natural = order r t a where
  r : ∀ {x} → x ≤ x
  r {zero} = z≤n
  r {suc x} = s≤s r
  t : ∀ {x y z} → x ≤ y → y ≤ z → x ≤ z
  t z≤n _ = z≤n
  t (s≤s p) (s≤s q) = s≤s (t p q)
  a : ∀ {x y} → x ≤ y → y ≤ x → x ≡ y
  a z≤n z≤n = refl
  a (s≤s p) (s≤s q) = cong suc (a p q)

open PartialOrder natural using (reflexive)

five : 5 ≤ 5
five = reflexive
